// Gives each pixel the colour of its cell's value.

@group(0) @binding(2) var cells: texture_2d<u32>;
@group(0) @binding(3) var<storage, read> colours: array<u32, 256>;
@group(0) @binding(4) var<storage, read> beside: array<f32>;  // depths, or sizes of a gradient
@group(0) @binding(5) var<storage, read> ground: array<f32>;  // how brightly it is lit

fn cellIn(pixel: u32) -> u32 {
  return (pixel & ((1u << CELL_BITS) - 1u)) - 1u;
}

fn isDry(place: vec2i) -> bool {
  let pixel = textureLoad(cells, clamp(place, vec2i(), vec2i(textureDimensions(cells)) - 1), 0).r;
  return pixel != 0u && beside[cellIn(pixel)] <= view.wetDepth;
}

fn shaded(colour: vec3f, place: vec2i, cell: u32) -> vec3f {
  if (view.shadow > 0.0) { return colour * exp(-view.shadow * beside[cell]); }
  if (view.wetDepth < 0.0) { return colour; }
  if (isDry(place)) { return (vec3f(112.0, 105.0, 94.0) + vec3f(136.0, 137.0, 137.0) * ground[cell]) / 255.0; }
  let isShore = isDry(place + vec2i(1, 0)) || isDry(place - vec2i(1, 0)) || isDry(place + vec2i(0, 1)) || isDry(place - vec2i(0, 1));
  return select(colour, view.shore, isShore);
}

// One triangle that covers the picture.
@vertex
fn vertex(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
  return vec4f(4.0 * f32(corner & 1u) - 1.0, 2.0 * f32(corner & 2u) - 1.0, 0.0, 1.0);
}

@fragment
fn fragment(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = textureLoad(cells, vec2u(position.xy), 0).r;
  if (pixel == 0u) { return vec4f(); }
  let value = shown[cellIn(pixel)];
  var colour = unpack4x8unorm(colours[u32(clamp(256.0 * (value - view.low) / view.span, 0.0, 255.0))]).rgb;
  if (value < view.least) { colour = view.below; }
  if (value > view.greatest) { colour = view.above; }
  colour = shaded(colour, vec2i(position.xy), cellIn(pixel));
  return vec4f(mix(colour, view.ink, view.meshOpacity * f32(pixel >> CELL_BITS) / FULL_COVER), 1.0);
}

// Gives each pixel the colour of its cell's value.

@group(0) @binding(2) var cells: texture_2d<u32>;
@group(0) @binding(3) var<storage, read> colours: array<u32, 256>;

// One triangle that covers the picture.
@vertex
fn vertex(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
  return vec4f(4.0 * f32(corner & 1u) - 1.0, 2.0 * f32(corner & 2u) - 1.0, 0.0, 1.0);
}

@fragment
fn fragment(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = textureLoad(cells, vec2u(position.xy), 0).r;
  if (pixel == 0u) { return vec4f(); }
  let value = shown[(pixel & ((1u << CELL_BITS) - 1u)) - 1u];
  var colour = unpack4x8unorm(colours[u32(clamp(256.0 * (value - view.low) / view.span, 0.0, 255.0))]).rgb;
  if (value < view.least) { colour = view.below; }
  if (value > view.greatest) { colour = view.above; }
  return vec4f(mix(colour, view.ink, view.meshOpacity * f32(pixel >> CELL_BITS) / FULL_COVER), 1.0);
}

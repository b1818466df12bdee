// What the passes that draw share. Points are integers on a lattice laid over the mesh, so that the
// distance from the camera is exact whatever the mesh's offset and however far the view is zoomed.

struct View {
  centre: vec2i,
  toClip: vec2f,  // from lattice steps
  low: f32,       // the value at the foot of the colour bar
  span: f32,
  least: f32,     // cells outside [least, greatest] are marked
  greatest: f32,
  ink: vec3f,     // of mesh and contour lines
  meshOpacity: f32,
  below: vec3f,   // the colours of the marks
  contours: f32,
  above: vec3f,
  pixelRatio: f32,
  shore: vec3f,
  wetDepth: f32,  // where `beside` is no more than this, the ground shows; never, if it is negative
  shadow: f32,    // how much `beside` darkens the colours
}

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var<storage, read> shown: array<f32>;

// A pixel holds its cell + 1 in the low bits, and in the others how much of it a mesh line covers.
const CELL_BITS = 26u;
const FULL_COVER = 63.0;

fn toClip(point: vec2i) -> vec4f {
  return vec4f(vec2f(point - view.centre) * view.toClip, 0.0, 1.0);
}

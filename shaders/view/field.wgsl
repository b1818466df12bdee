// Works out the field on show from the solver's own buffers. It is compiled together with the solver's
// shaders, and with `fieldOf`, IS_GRADIENT and LATTICE_STEP for the chosen field.

struct Showing {
  copy: u32,     // of the values
  isError: u32,  // if so, `shown` holds the exact solution on entry
}

@group(1) @binding(0) var<uniform> showing: Showing;
@group(1) @binding(1) var<storage, read_write> shown: array<f32>;
@group(1) @binding(2) var<storage, read> latticePoints: array<vec2i>;
@group(1) @binding(3) var<storage, read> latticeCorners: array<u32>;

fn fieldAt(cell: u32) -> f32 {
  return fieldOf(cell, valuesIn(showing.copy, cell));
}

fn latticeCorner(cell: u32, k: u32) -> vec2f {
  let first = latticePoints[latticeCorners[SIDES * cell]];
  return vec2f(latticePoints[latticeCorners[SIDES * cell + k % SIDES]] - first);
}

// By Green's theorem, with the mean of the two cells on each edge.
fn fieldGradientSize(cell: u32) -> f32 {
  let own = fieldAt(cell);
  var sum = vec2f();
  var twiceArea = 0.0;
  for (var k = 0u; k < SIDES; k++) {
    let tail = latticeCorner(cell, k);
    let head = latticeCorner(cell, k + 1u);
    let neighbour = neighbourOf(cell, k);
    twiceArea += tail.x * head.y - tail.y * head.x;
    if (neighbour < STRIDE) { sum += (fieldAt(neighbour) - own) * (head - tail); }
  }
  return length(sum / twiceArea / LATTICE_STEP);
}

fn showField(cell: u32) {
  var value = fieldAt(cell);
  if (IS_GRADIENT) { value = fieldGradientSize(cell); }
  if (showing.isError != 0u) { value -= shown[cell]; }
  shown[cell] = value;
}

// Works out the field on show from the solver's own buffers. It is compiled together with the solver's
// shaders, and with `fieldOf`, IS_GRADIENT, IS_PEAK, PEAK_RECORD and LATTICE_STEP for the chosen field.

struct Showing {
  copy: u32,     // of the values
  isError: u32,  // if so, `shown` holds the exact solution on entry
}

@group(1) @binding(0) var<uniform> showing: Showing;
@group(1) @binding(1) var<storage, read_write> shown: array<f32>;
@group(1) @binding(2) var<storage, read> latticePoints: array<vec2i>;
@group(1) @binding(3) var<storage, read> latticeCorners: array<u32>;

fn fieldAt(cell: u32) -> f32 {
  return fieldOf(values[showing.copy * VALUES_COPY + cell]);
}

fn latticeSide(cell: u32, k: u32) -> vec2f {
  let tail = latticePoints[latticeCorners[3u * cell + k]];
  return vec2f(latticePoints[latticeCorners[3u * cell + (k + 1u) % 3u]] - tail);
}

// By Green's theorem, with the mean of the two cells on each edge.
fn fieldGradientSize(cell: u32) -> f32 {
  let own = fieldAt(cell);
  var sum = vec2f();
  for (var k = 0u; k < 3u; k++) {
    let neighbour = links[k * STRIDE + cell];
    if (neighbour < CELLS) { sum += (fieldAt(neighbour) - own) * latticeSide(cell, k); }
  }
  return length(sum / determinant(mat2x2f(latticeSide(cell, 0u), latticeSide(cell, 1u))) / LATTICE_STEP);
}

@compute @workgroup_size(FIELD_WORKGROUP)
fn showField(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let cell = id.y * groups.x * FIELD_WORKGROUP + id.x;
  if (cell >= CELLS) { return; }
  var value = fieldAt(cell);
  if (IS_GRADIENT) { value = fieldGradientSize(cell); }
  if (IS_PEAK) { value = max(value, records[PEAK_RECORD + cell]); }
  if (showing.isError != 0u) { value -= shown[cell]; }
  shown[cell] = value;
}

// In a steady case, the cubic's mean on each side is a fixed sum of the jumps. The weights are for the USUAL_STEP.
fn sweptRises(cell: u32, jumps: array<f32, STENCIL>, flows: vec3f) -> vec3f {
  var rises: vec3f;
  for (var place = 0u; place < STENCIL; place++) {
    for (var k = 0u; k < SIDES; k++) {
      rises[k] += bitcast<f32>(fitWord(cell, k * STENCIL + place)) * jumps[place];
    }
  }
  // A step that is cut short to land on some time sweeps less, to second order.
  return rises + 0.5 * (USUAL_STEP - stage.dt) * inverseArea(cell) * dot(flows, rises);
}

// For a scheme of one stage: level lines move with the flow, and along the cell's own gradient.
fn transportOf(cell: u32, seen: Neighbourhood) -> Transport {
  let own = adjustFaces(cell, seen.centre, seen.neighbours, seen.neighbours)[0];
  var transport: Transport;
  for (var k = 0u; k < SIDES; k++) {
    let normal = vec2f(normalX(cell, k), normalY(cell, k));
    transport.flows[k] = flow(cell, k) + frontSpeed(cell, k) * dot(normal, direction(own, own));
    transport.outflows[k] = max(transport.flows[k], 0.0);
  }
  return transport;
}

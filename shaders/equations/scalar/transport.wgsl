// For a scheme of one stage: the speeds of the waves at the cell's value, and of the fastest within the range nearby.
fn transportOf(cell: u32, seen: Neighbourhood) -> Transport {
  let own = admitted(seen.centre[0]);
  let nearby = wavesBetween(seen.range.low[0], seen.range.high[0]);
  var transport: Transport;
  for (var k = 0u; k < SIDES; k++) {
    let normal = vec2f(normalX(cell, k), normalY(cell, k));
    transport.flows[k] = dot(normal, vec2f(velocityX(own), velocityY(own)));
    transport.outflows[k] = max(speedsAlong(normal, nearby).y, 0.0);
  }
  return transport;
}

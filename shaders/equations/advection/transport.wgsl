// For a scheme of one stage. In the advective form, a source makes up for the expansion.
fn transportOf(cell: u32, seen: Neighbourhood) -> Transport {
  var transport: Transport;
  for (var k = 0u; k < SIDES; k++) {
    transport.flows[k] = flow(cell, k);
    transport.outflows[k] = outflowSpeed(cell, k);
  }
  transport.expansion = select(0.0, inverseArea(cell) * netOutflow(cell), ADVECTIVE || !KEEPS_CONSTANTS);
  return transport;
}

// What cells that lie apart exchange is worked out before any of them changes, so that both ends see the same.

fn coupleCell(slot: u32) {
  let gain = couplingGain(slot);
  var stored: array<f32, COUPLING_WIDTH>;
  for (var i = 0u; i < COMPONENTS; i++) {
    stored[i] = gain.amount[i];
  }
  stored[COMPONENTS] = gain.speed;
  coupledGains[slot] = stored;
}

fn withCoupling(cell: u32, own: Exchange) -> Exchange {
  var gain = own;
  // One more than the cell's slot, or zero.
  let link = coupledSlots[cell];
  if (NEAR_BOUNDARY && link > 0u) {
    let stored = coupledGains[link - 1u];
    for (var i = 0u; i < COMPONENTS; i++) {
      gain.amount[i] += stored[i];
    }
    gain.speed += stored[COMPONENTS];
  }
  return gain;
}

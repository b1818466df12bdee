// Records what passes through the edges of sections: its sum over time, and its latest rate.
fn enterSections(cell: u32, outflows: array<State, SIDES>, centre: Values) {
  for (var k = 0u; k < SIDES; k++) {
    // One more than the side's entry in the ledger, or zero.
    let link = sectionEntries[k * STRIDE + cell];
    if (link > 0u) {
      let amount = sumOf(outflows[k], omittedFlux(cell, k, centre));
      enterInflow(link - 1u, amount);
      boundaryLedger[(1u - stage.start) * BOUNDARY_LEDGER_COPY + link - 1u + SECTION_EDGES] = amount;
    }
  }
}

fn enterSections(cell: u32, outflows: array<State, SIDES>, centre: Values) {}

// A cell is split into a share for each side, which holds that side's values, and a remainder (Perthame and Shu 1996).
// A stage at the default Courant number drains no share, so it keeps positive whatever all the parts do.

// For a side of weight 1. Three of these make the default Courant number; more would leave the remainder no room.
const SIDE_SHARE = 0.3;
// A part may fall short of the cell's own value by this fraction of it. Nearer to 1 limits less, and leaves rounding less room.
const DEEPEST_DIP = 0.9;

// What is left of a quantity, per area of the whole cell, after the sides have taken their shares.
fn remainderOf(cell: u32, own: f32, rises: Sides) -> f32 {
  return (1.0 - 3.0 * SIDE_SHARE) * own - SIDE_SHARE * total(weighted(cell, rises));
}

// The factor in [0, 1] on the rises that keeps a quantity positive on the sides and in the remainder.
fn positiveFactor(cell: u32, own: f32, rises: Sides) -> f32 {
  let dip = max(-smallest(rises), SIDE_SHARE / (1.0 - 3.0 * SIDE_SHARE) * total(weighted(cell, rises)));
  if (dip > DEEPEST_DIP * own) {
    return DEEPEST_DIP * own / dip;
  }
  return 1.0;
}

// The momentum that the sides' shares hold, as seen by someone who moves with the cell.
fn momentumOfShares(cell: u32, densities: Sides, xRises: Sides, yRises: Sides) -> vec2f {
  return SIDE_SHARE * vec2f(dotSides(weighted(cell, densities), xRises), dotSides(weighted(cell, densities), yRises));
}

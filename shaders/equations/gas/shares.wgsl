// A cell is split into a share for each side, which holds that side's values, and a remainder.
// A stage at the default Courant number drains no share, so it keeps positive whatever all four parts do.

const SIDE_SHARE = 0.3;
// A part may fall short of the cell's own value by this fraction of it.
const DEEPEST_DIP = 0.9;

// What is left of a quantity, per area of the whole cell, after the sides have taken their shares.
fn remainderOf(own: f32, rises: vec3f) -> f32 {
  return (1.0 - 3.0 * SIDE_SHARE) * own - SIDE_SHARE * (rises.x + rises.y + rises.z);
}

// The factor in [0, 1] on the rises that keeps a quantity positive on the sides and in the remainder.
fn positiveFactor(own: f32, rises: vec3f) -> f32 {
  let dip = max(-smallest(rises), SIDE_SHARE / (1.0 - 3.0 * SIDE_SHARE) * (rises.x + rises.y + rises.z));
  if (dip > DEEPEST_DIP * own) {
    return DEEPEST_DIP * own / dip;
  }
  return 1.0;
}

// The momentum that the sides' shares hold, as seen by someone who moves with the cell.
fn momentumOfShares(densities: vec3f, xRises: vec3f, yRises: vec3f) -> vec2f {
  return SIDE_SHARE * vec2f(dot(densities, xRises), dot(densities, yRises));
}

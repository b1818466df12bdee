// Half a step of a gas, in its primitive variables, for MUSCL–Hancock. As in shares.wgsl, the cell is split into what
// leaves by each side and a remainder, but here the shares are those of this very step.

// The remainder counts as no smaller than this. Less would flatten smooth waves in the cells that limit the step.
const LEAST_REMAINDER = 0.1;

struct Shares {
  leaving: Sides,
  staying: f32,
}

// Each side passes at most the share that Rusanov's flux would.
fn sharesOf(cell: u32, centre: Values) -> Shares {
  let flows = flowsOf(cell, velocityOf(centre));
  var leaving: Sides;
  for (var k = 0u; k < SIDES; k++) {
    leaving[k] = stage.dt * inverseArea(cell) * (max(flows[k], 0.0) + 0.5 * soundSpeedOf(centre) * frameOf(cell, k).length);
  }
  return Shares(leaving, max(1.0 - total(leaving), LEAST_REMAINDER));
}

// The changes in density and velocity, and last the expansion. `pressure` are the pressure's rises.
fn motionOf(cell: u32, centre: Values, sides: SideValues, pressure: Sides) -> vec4f {
  let half = 0.5 * stage.dt * inverseArea(cell);
  let flows = flowsOf(cell, velocityOf(centre));
  let x = risesOf(1u, centre, sides);
  let y = risesOf(2u, centre, sides);
  let expansion = gradientOf(cell, x).x + gradientOf(cell, y).y;
  let acceleration = vec2f(dotSides(flows, x), dotSides(flows, y)) + gradientOf(cell, pressure) * (1.0 / densityOf(centre));
  return vec4f(-half * (dotSides(flows, risesOf(0u, centre, sides)) + densityOf(centre) * expansion), -half * acceleration, half * expansion);
}

// The factor on the rises that keeps a quantity positive on the sides and in the remainder.
fn keepingPositive(shares: Shares, own: f32, rises: Sides) -> f32 {
  return factorUpTo(DEEPEST_DIP * own, max(-smallest(rises), dotSides(shares.leaving, rises) / shares.staying));
}

// Twice the kinetic energy of the parts per mass, as seen by someone who moves with the cell.
fn stirringOf(shares: Shares, x: Sides, y: Sides) -> f32 {
  let recoil = vec2f(dotSides(shares.leaving, x), dotSides(shares.leaving, y));
  var sum = dot(recoil, recoil) / shares.staying;
  for (var k = 0u; k < SIDES; k++) {
    sum += shares.leaving[k] * (x[k] * x[k] + y[k] * y[k]);
  }
  return sum;
}

// Moves the sides by `change`, and then shrinks each field's rises by its factor.
fn shrunkPrediction(centre: Values, sides: SideValues, change: Values, factors: Values) -> Prediction {
  var prediction: Prediction;
  for (var field = 0u; field < VALUE_COUNT; field++) {
    prediction.change[field] = factors[field] * change[field];
    for (var k = 0u; k < SIDES; k++) {
      prediction.sides[k][field] = centre[field] + factors[field] * ((sides[k][field] - centre[field]) + change[field]);
    }
  }
  return prediction;
}

// A change that a positive quantity can take on every side, in either direction.
fn bearable(change: f32, own: f32, rises: Sides) -> f32 {
  let room = 0.5 * (own + min(smallest(rises), 0.0));
  return clamp(change, -room, room);
}

// §4.3 of Gersbacher and Nolte: the least-squares plane among those whose midpoint rises lie between zero
// and their `reach`. Candidate k moves rise k into its range, lets the next rise follow as the fit likes
// best, and moves that one into what range is left. The optimum is one of the three.
fn reconstruct(cell: u32, around: Around) -> vec3f {
  let reach = midpointShares(cell) * around.jumps;
  let low = min(reach, vec3f());
  let high = max(reach, vec3f());
  let fitted = fittedRises(cell, around.jumps);

  // The misfit is the quadratic form whose inverse is the Gram matrix of the rows that give the rises.
  let rows = array(firstMidpointRow(cell), secondMidpointRow(cell), -firstMidpointRow(cell) - secondMidpointRow(cell));
  let own = max(vec3f(dot(rows[0], rows[0]), dot(rows[1], rows[1]), dot(rows[2], rows[2])), vec3f(TINY));
  let withNext = vec3f(dot(rows[0], rows[1]), dot(rows[1], rows[2]), dot(rows[2], rows[0]));
  let determinant = own.x * own.y - withNext.x * withNext.x;

  let rise = clamp(fitted, max(low, -high.yzx - high.zxy), min(high, -low.yzx - low.zxy));
  let following = fitted.yzx + withNext / own * (rise - fitted);
  let next = clamp(following, max(low.yzx, -rise - high.zxy), min(high.yzx, -rise - low.zxy));
  // Scaled, so that the squares neither overflow nor vanish.
  let perJump = 1.0 / max(largest(abs(around.jumps)), TINY);
  let moved = perJump * (rise - fitted);
  let held = perJump * (next - following);
  let misfit = determinant * moved * moved / own + own * held * held;

  let last = -rise - next;
  let least = smallest(misfit);
  let best = select(vec3f(next.z, last.z, rise.z), vec3f(last.y, rise.y, next.y), misfit.y == least);
  // Rounding in `last` must not carry a density past a far smaller neighbour's.
  return clamp(select(best, vec3f(rise.x, next.x, last.x), misfit.x == least), low, high);
}

// The figures by which a driven cavity is judged.

/** The least value of a parabola through the least sample and its neighbours. */
function least(samples) {
  const at = samples.indexOf(Math.min(...samples));
  const [before, own, after] = samples.slice(at - 1, at + 2);
  return own - (after - before) ** 2 / (8 * (before - 2 * own + after));
}

/** The extremes on the two centrelines of n × n squares, with n even. `cells` are [x, y, vx, vy]. */
export function centrelineExtremes(cells, n) {
  const [u, v] = [0, 1].map(() => new Array(n).fill(0));
  for (const [x, y, vx, vy] of cells) {
    if (Math.abs(x - 0.5) < 1 / n) u[Math.floor(y * n)] += vx / 2;
    if (Math.abs(y - 0.5) < 1 / n) v[Math.floor(x * n)] += vy / 2;
  }
  return [least(u), -least(v.map((value) => -value)), least(v)];
}

/** The largest relative error of those three at Re = 1000, against Botella and Peyret (1998). */
export const cavityError = (extremes) =>
  Math.max(...[-0.3886, 0.3769, -0.5271].map((exact, i) => Math.abs(extremes[i] / exact - 1)));

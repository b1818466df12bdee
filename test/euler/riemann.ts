// The exact solution of the Riemann problem for an ideal gas. A state is { rho, vx, p }.

/** The velocity that a wave adds to the gas `ahead` in bringing it to the pressure p. */
function kick(ahead, p, gamma) {
  if (p > ahead.p) {
    return (p - ahead.p) / Math.sqrt((ahead.rho * ((gamma + 1) * p + (gamma - 1) * ahead.p)) / 2);
  }
  return ((2 * soundOf(ahead, gamma)) / (gamma - 1)) * ((p / ahead.p) ** ((gamma - 1) / (2 * gamma)) - 1);
}

const soundOf = ({ rho, p }, gamma) => Math.sqrt((gamma * p) / rho);
const mirror = (state) => ({ ...state, vx: -state.vx });

/** The state at x/t = s, for a wave that runs to the right into `ahead` and leaves the pressure p. */
function acrossWave(ahead, p, s, gamma) {
  const sound = soundOf(ahead, gamma);
  const vx = ahead.vx + kick(ahead, p, gamma);
  if (p > ahead.p) {
    const relative = (p - ahead.p) / (ahead.rho * (vx - ahead.vx));
    const shock = ahead.vx + relative;
    return s > shock ? ahead : { rho: (ahead.rho * relative) / (shock - vx), vx, p };
  }
  // In the fan, s = vx + c, and vx − 2c/(γ − 1) keeps its value.
  const inFan = Math.min(ahead.vx, Math.max(vx, ahead.vx + (2 * (s - ahead.vx - sound)) / (gamma + 1)));
  const ratio = Math.max(0, 1 + ((gamma - 1) * (inFan - ahead.vx)) / (2 * sound));
  return {
    rho: ahead.rho * ratio ** (2 / (gamma - 1)),
    vx: inFan,
    p: ahead.p * ratio ** ((2 * gamma) / (gamma - 1)),
  };
}

/** The pressure and velocity between the waves, and `at(s)`, the state at x/t = s. A vacuum has p = 0. */
export function solveRiemann(left, right, gamma = 1.4) {
  let [low, high] = [1e-100, 1e100];
  for (let i = 0; i < 100; i++) {
    const middle = Math.sqrt(low * high);
    if (right.vx + kick(right, middle, gamma) > left.vx - kick(left, middle, gamma)) high = middle;
    else low = middle;
  }
  const p = low;
  const vx = (left.vx - kick(left, p, gamma) + right.vx + kick(right, p, gamma)) / 2;
  const at = (s) =>
    s > vx ? acrossWave(right, p, s, gamma) : mirror(acrossWave(mirror(left), p, -s, gamma));
  return { p, vx, at };
}

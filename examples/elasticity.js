// Linear elasticity in plane strain, as a program adds it (LeVeque 2002, chapter 22).
import { createSimulation, verify } from 'trislope';

/** The velocity and the traction on an edge, each along its normal and then along the edge. */
function onEdge([sxx, syy, sxy, vx, vy], [nx, ny]) {
  const [tx, ty] = [sxx * nx + sxy * ny, sxy * nx + syy * ny];
  return [vx * nx + vy * ny, vy * nx - vx * ny, tx * nx + ty * ny, ty * nx - tx * ny];
}

const elasticity = {
  type: 'elasticity',
  components: ['sxx', 'syy', 'sxy', 'vx', 'vy'],
  parameters: { lambda: null, mu: null, rho: 1 },
  fluxes: {
    // The exact Riemann solution: a P wave and an S wave go each way.
    godunov(left, right, normal, { lambda, mu, rho }) {
      const [l, r, [nx, ny]] = [onEdge(left, normal), onEdge(right, normal), normal];
      const z = [Math.sqrt(rho * (lambda + 2 * mu)), Math.sqrt(rho * mu)];
      const turned = ([a, b]) => [a * nx - b * ny, a * ny + b * nx];
      const [vx, vy] = turned([0, 1].map((i) => (l[i] + r[i] + (r[i + 2] - l[i + 2]) / z[i]) / 2));
      const [tx, ty] = turned([0, 1].map((i) => (l[i + 2] + r[i + 2] + (r[i] - l[i]) * z[i]) / 2));
      const swelling = lambda * (vx * nx + vy * ny);
      const gains = [
        swelling + 2 * mu * vx * nx,
        swelling + 2 * mu * vy * ny,
        mu * (vx * ny + vy * nx),
        tx / rho,
        ty / rho,
      ];
      return { amount: gains.map((gain) => -gain), speed: z[0] / rho };
    },
  },
  boundaries: {
    // The mirror image has the opposite stress, so no force acts on the surface.
    free: ([sxx, syy, sxy, vx, vy]) => [-sxx, -syy, -sxy, vx, vy],
  },
  wgsl: `
    fn onEdge(u: State, n: vec2f) -> vec4f {
      let t = vec2f(u[0] * n.x + u[2] * n.y, u[2] * n.x + u[1] * n.y);
      return vec4f(u[3] * n.x + u[4] * n.y, u[4] * n.x - u[3] * n.y, dot(t, n), t.y * n.x - t.x * n.y);
    }

    fn turned(v: vec2f, n: vec2f) -> vec2f {
      return vec2f(v.x * n.x - v.y * n.y, v.x * n.y + v.y * n.x);
    }

    fn godunov(left: State, right: State, n: vec2f, p: Parameters) -> Exchange {
      let l = onEdge(left, n);
      let r = onEdge(right, n);
      let z = sqrt(p.rho * vec2f(p.lambda + 2.0 * p.mu, p.mu));
      let v = turned(0.5 * (l.xy + r.xy + (r.zw - l.zw) / z), n);
      let t = turned(0.5 * (l.zw + r.zw + (r.xy - l.xy) * z), n);
      let normalStress = p.lambda * dot(v, n) + 2.0 * p.mu * v * n;
      let shear = p.mu * dot(v, n.yx);
      return Exchange(State(-normalStress.x, -normalStress.y, -shear, -t.x / p.rho, -t.y / p.rho), z.x / p.rho);
    }

    fn free(inner: State, given: State, n: vec2f, p: Parameters) -> State {
      return State(-inner[0], -inner[1], -inner[2], inner[3], inner[4]);
    }`,
};

/** A P wave of speed 2 and an S wave of speed 1 cross a periodic square along its diagonal. */
const fields = {
  sxx: 'S - 3 * P',
  syy: '-S - 3 * P',
  sxy: '-P',
  vx: '(2 * P - S) / sqrt(2)',
  vy: '(2 * P + S) / sqrt(2)',
};
const waves = (n) => ({
  version: 2,
  constants: { P: 'sin(2 * pi * (x + y - 2 * sqrt(2) * t))', S: 'cos(2 * pi * (x + y - sqrt(2) * t))' },
  mesh: { generate: 'scottish', n },
  equation: { type: 'elasticity', lambda: 2, mu: 1 },
  initial: fields,
  boundaries: { left: { type: 'periodic', with: 'right' }, bottom: { type: 'periodic', with: 'top' } },
  time: { end: 0.2 },
  exact: fields,
});

const options = { equations: [elasticity] };
for (const n of [16, 32]) {
  const simulation = await createSimulation(waves(n), options);
  await simulation.advance();
  const summary = await simulation.summary();
  console.log(
    `n = ${n}: error in vx ${summary.fields.vx.l1.toPrecision(3)}, residual ${summary.budget.vx.residual.toPrecision(1)}`,
  );
  simulation.dispose();
}

// A blow on a free plate, solved by the shaders and by their twins in f64.
const blow = {
  ...waves(6),
  initial: { vy: 'exp(-40 * ((x - 0.5)^2 + (y - 0.7)^2))' },
  boundaries: { '*': { type: 'free' } },
  exact: {},
};
console.log(`verify: ${(await verify(blow, options)).passed ? 'passed' : 'failed'}`);

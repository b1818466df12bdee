// Bounds on the wave speeds between two states, and the flux that they give. The twin is shaders/equations/scalar/flux.wgsl.
import { floatLiteral } from '../../formula/wgsl.ts';
import type { ShaderFile } from '../../shaders.ts';
import type { FluxAnalysis, Interval, Law } from './flux-analysis.ts';

// Found by trial. Less flattening leaves a plateau behind Buckley and Leverett's shock; more blurs smooth waves.
const NEAR_TURN = 8;
const LARGE_OVERLAP = 0.5;

export type Vector = [x: number, y: number];

/** The least and greatest of each component of f′ over some states. */
export type Box = [x: Interval, y: Interval];

/** The slowest and the fastest wave along a normal. */
export function speedsAlong([nx, ny]: Vector, [x, y]: Box): Interval {
  return [
    Math.min(nx * x[0], nx * x[1]) + Math.min(ny * y[0], ny * y[1]),
    Math.max(nx * x[0], nx * x[1]) + Math.max(ny * y[0], ny * y[1]),
  ];
}

export class Waves {
  private readonly law: Law;
  private readonly analysis: FluxAnalysis;

  constructor(law: Law, analysis: FluxAnalysis) {
    this.law = law;
    this.analysis = analysis;
  }

  /** Rounding may take a state just past the end of the law's domain. */
  private admitted(u: number): number {
    return Math.min(Math.max(u, this.analysis.domain[0]), this.analysis.domain[1]);
  }

  between(a: number, b: number): Box {
    const [low, high] = [this.admitted(Math.min(a, b)), this.admitted(Math.max(a, b))];
    const range = (axis: 0 | 1): Interval => {
      const speed = this.law.velocity[axis];
      const first = speed(low);
      const last = speed(high);
      let least = Math.min(first, last);
      let most = Math.max(first, last);
      for (const turn of this.analysis.turns) {
        if (turn < low || turn > high) continue;
        least = Math.min(least, speed(turn));
        most = Math.max(most, speed(turn));
      }
      return [least, most];
    };
    return [range(0), range(1)];
  }

  /** HLL: the upwind flux where all waves go one way, and monotone because the speeds bound them all. */
  flux(normal: Vector, [slowest, fastest]: Interval, inner: number, outer: number): number {
    const [fx, fy] = this.law.flux;
    const along = (u: number): number => normal[0] * fx(this.admitted(u)) + normal[1] * fy(this.admitted(u));
    if (slowest >= 0) return along(inner);
    if (fastest <= 0) return along(outer);
    return (
      (fastest * along(inner) - slowest * along(outer) + slowest * fastest * (outer - inner)) /
      (fastest - slowest)
    );
  }

  /** The share of its slope that a cell loses, from its value and its largest jump; see shaders/equations/scalar/flatten.wgsl. */
  lostSlope(own: number, jump: number): number {
    const { turns, width } = this.analysis;
    const overlap = turns.reduce((most, turn) => Math.max(most, NEAR_TURN * jump - Math.abs(turn - own)), 0);
    return Math.min(1, overlap / (LARGE_OVERLAP * width)) ** 2;
  }

  /** The analysis's findings in WGSL, with the box of f′ over the states that a run is expected to meet. */
  shader([x, y]: Box, background: number): ShaderFile {
    const vector = (...parts: number[]): string => `vec2f(${parts.map(floatLiteral).join(', ')})`;
    const { domain, turns, width } = this.analysis;
    const velocityAt = (u: number): string => vector(...this.law.velocity.map((speed) => speed(u)));
    const lines = [
      `const DOMAIN = ${vector(domain[0] - background, domain[1] - background)};`,
      `const BACKGROUND_FLUX = ${vector(...this.law.flux.map((flux) => (background ? flux(background) : 0)))};`,
      `const NEAR_TURN = ${floatLiteral(NEAR_TURN)};`,
      `const LARGE_OVERLAP = ${floatLiteral(LARGE_OVERLAP * width)};`,
      `fn expectedBox() -> Box { return Box(${vector(x[0], y[0])}, ${vector(x[1], y[1])}); }`,
      'fn withTurns(ends: Box, states: vec2f) -> Box { var box = ends;',
      ...turns.map((u) => `box = withTurn(box, states, ${floatLiteral(u - background)}, ${velocityAt(u)});`),
      'return box; }',
      'fn distanceToTurn(u: f32) -> f32 { var least = 1e30;',
      ...turns.map((u) => `least = min(least, abs(u - ${floatLiteral(u - background)}));`),
      'return least; }',
    ];
    return { name: '(analysis)', text: lines.join('\n') };
  }
}

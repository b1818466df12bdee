// Half a step forward, for MUSCL–Hancock. The twin of shaders/equations/shallow-water/predict.wgsl.
import type { Interval } from '../../formula/expression.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { scaledNormal, sideLength } from '../../mesh/sides.ts';
import type { HalfStep, Neighbourhood, Physics } from '../equation.ts';
import type { Sampler } from '../inputs.ts';
import { ramp } from '../shocks.ts';
import { factorUpTo, findGradients } from '../slopes.ts';
import type { Sources } from './sources.ts';
import { C, clamp, H, LEVEL, VX, VY, type Water } from './values.ts';

const SAFE_DRAUGHT = 0.95;
const LARGEST_DRAUGHT = 0.99;
const DRAINED: Interval = [0.25, 0.5];

/** `roughness` is g n². */
export function predictWater(
  mesh: Mesh,
  water: Water,
  roughness: Sampler,
  sources?: Sources,
): Physics['predictFaces'] {
  const { gravity: g, dryDepth, cellDepth } = water;
  const gradients = [0, 1].map(() => new Float64Array(cellDepth));
  const [x, y] = gradients;
  const draughts = new Float64Array(mesh.sidesPerCell);

  const [gain, loss, standing, brought] = [0, 1, 2, 3].map(
    () => new Float64Array(cellDepth - Number(!water.hasSoil)),
  );

  /** Fills `change`, and `brought`: what half a step's sources bring for each unit of the water that there is then. */
  function findChange(cell: number, centre: Float64Array, { t, dt, sides, change }: HalfStep): void {
    const h = centre[H];
    standing[0] = h;
    if (water.hasSoil) standing[standing.length - 1] = centre[cellDepth + 1];
    sources?.source(cell, t, centre, gain);
    sources?.sink(cell, t, water.hasSoil ? dt : 0, standing, loss);
    for (let i = 0; i < gain.length; i++) brought[i] = ((dt / 2) * gain[i]) / (h + (dt / 2) * gain[0]);
    findGradients(mesh, cell, centre, sides, gradients);
    for (let field = 0; field < cellDepth; field++)
      change[field] = (-dt / 2) * (centre[VX] * x[field] + centre[VY] * y[field]);
    change[H] += (dt / 2) * (gain[0] - loss[0]) - (dt / 2) * h * (x[VX] + y[VY]);
    change[LEVEL] = 0;
    const vx =
      centre[VX] * (1 - brought[0]) + change[VX] - (dt / 2) * g * x[LEVEL] + (dt / 2) * (gain[1] / h);
    const vy =
      centre[VY] * (1 - brought[0]) + change[VY] - (dt / 2) * g * y[LEVEL] + (dt / 2) * (gain[2] / h);
    const drag = ((dt / 2) * roughness(cell, t) * Math.sqrt(vx * vx + vy * vy)) / (h * Math.cbrt(h));
    const kept = 2 / (1 + Math.sqrt(1 + 4 * drag));
    change[VX] = kept * vx - centre[VX];
    change[VY] = kept * vy - centre[VY];
  }

  /** Fills `draughts`, and returns the depth that they would leave. */
  function findDraughts(cell: number, { centre, low, high }: Neighbourhood, { dt, sides }: HalfStep): number {
    let left = centre[H];
    for (let k = 0, side = sides.length * cell; k < sides.length; k++, side++) {
      const [nx, ny] = [scaledNormal(mesh, side, 0), scaledNormal(mesh, side, 1)];
      const depth = sides[k][H];
      const flow = Math.max(nx * sides[k][VX] + ny * sides[k][VY], nx * centre[VX] + ny * centre[VY]);
      const wave = Math.sqrt(g * centre[H]) * sideLength(mesh, side);
      const spread = Math.abs(nx) * (high[VX] - low[VX]) + Math.abs(ny) * (high[VY] - low[VY]);
      const free = depth * (Math.max(flow, 0) + (wave * (1 + depth / centre[H])) / 4);
      const drawn =
        depth * Math.max(flow + spread, 0) + ((Math.abs(flow) + wave) * (high[LEVEL] - low[LEVEL])) / 2;
      draughts[k] = (dt * Math.min(free, drawn)) / mesh.areas[cell];
      left -= draughts[k];
    }
    return left;
  }

  /** Shrinks the rises and the changes of the fields from `first` up to the tracers. */
  function shrinkFlow(centre: Float64Array, { sides, change }: HalfStep, share: number, first = H): void {
    for (let field = first; field < C; field++) {
      change[field] *= share;
      for (const side of sides) side[field] = centre[field] + share * (side[field] - centre[field]);
    }
  }

  function limitTracer(
    c: number,
    seen: Neighbourhood,
    half: HalfStep,
    staying: number,
    undiluted: number,
  ): void {
    const { sides, change } = half;
    const own = seen.centre[c];
    const [low, high] = [seen.low[c] - own, seen.high[c] - own];
    let [richer, poorer] = [0, 0];
    for (let k = 0; k < sides.length; k++) {
      sides[k][c] = clamp(sides[k][c] - own, low, high);
      richer += draughts[k] * Math.max(-sides[k][c], 0);
      poorer += draughts[k] * Math.max(sides[k][c], 0);
    }
    const factor = Math.min(factorUpTo(staying * high, richer), factorUpTo(-staying * low, poorer));
    let room = Number.POSITIVE_INFINITY;
    for (const side of sides) {
      room = Math.min(room, high - factor * side[c], factor * side[c] - low);
      side[c] = undiluted * (own + factor * side[c]) + brought[c - 1];
    }
    change[c] = clamp(change[c], -undiluted * room, undiluted * room);
  }

  return (cell, seen, half) => {
    const { centre } = seen;
    const { sides, change } = half;
    const h = centre[H];
    if (h <= dryDepth) return false;
    findChange(cell, centre, half);
    for (const side of sides) for (let field = 0; field < cellDepth; field++) side[field] += change[field];
    const shallowest = (): number =>
      sides.reduce((least, side) => Math.min(least, side[H]), Number.POSITIVE_INFINITY);
    shrinkFlow(centre, half, factorUpTo(h, h - shallowest()));
    const left = findDraughts(cell, seen, half);
    const offered = factorUpTo(LARGEST_DRAUGHT * h, h - left);
    shrinkFlow(centre, half, clamp(left / ((1 - SAFE_DRAUGHT) * h), 0, 1), VX);
    for (const side of sides) {
      side[H] = offered * Math.max(side[H], 0);
      side[cellDepth] += change[H];
    }
    change[H] = clamp(change[H], -shallowest(), shallowest());
    change[cellDepth] = change[H];
    const staying = Math.max(left - (1 - SAFE_DRAUGHT) * h, 0);
    for (let c = C; c < cellDepth; c++) limitTracer(c, seen, half, staying, 1 - brought[0]);
    return false;
  };
}

/** Takes friction partly at the start of a step, restrains a cell that has drained, and leaves the rest to `implicit`. */
export function frictionOverStep(
  { gravity, dryDepth }: Water,
  roughness: Sampler,
  implicit: Physics['finishStage'],
): Physics['finishStep'] {
  return (cell, t, dt, start, state) => {
    const h = Math.max(start[H], dryDepth);
    const drag = (dt * roughness(cell, t) * Math.sqrt(start[VX] ** 2 + start[VY] ** 2)) / (h * Math.cbrt(h));
    const early = 0.5 / (1 + drag);
    const depth = Math.min(start[H], 2 * Math.max(state[0], 0));
    state[1] -= early * drag * depth * start[VX];
    state[2] -= early * drag * depth * start[VY];
    if (state[0] < DRAINED[1] * start[H]) {
      const fastest = Math.hypot(start[VX], start[VY]) + 2 * Math.sqrt(gravity * start[H]);
      const held = factorUpTo(fastest * Math.max(state[0], 0), Math.hypot(state[1], state[2]));
      for (const i of [1, 2]) state[i] *= held + (1 - held) * ramp(DRAINED, state[0], start[H]);
    }
    implicit?.(cell, t, (1 - early) * dt, state);
  };
}

export function ownSpeed(mesh: Mesh, { gravity, dryDepth }: Water): Physics['ownSpeed'] {
  return (side, v) => {
    const flow = scaledNormal(mesh, side, 0) * v[VX] + scaledNormal(mesh, side, 1) * v[VY];
    return v[H] > dryDepth ? Math.abs(flow) + Math.sqrt(gravity * v[H]) * sideLength(mesh, side) : 0;
  };
}

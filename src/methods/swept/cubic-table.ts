// The table `fit` of `swept-cubic`, in its two forms. The layout is that of `fitWord` in shaders/methods/swept/cubic.wgsl.
import { ALIGNMENT, aligned, asFloats, type Table } from '../../engine/method.ts';
import type { Transport } from '../../equations/equation.ts';
import { type Input, liveSampler } from '../../equations/inputs.ts';
import { dependsOn } from '../../formula/algebra.ts';
import type { Problem } from '../backend.ts';
import { newRows } from '../muscl/reference/rows.ts';
import { CubicFit, TERMS, termsOver } from './cubic-fit.ts';
import { CubicStencil, STENCIL } from './stencils.ts';

export const PAIRS = STENCIL / 2;

/** Whether nothing varies in time and all steps are alike, so that each side's mean is a fixed sum of the jumps. */
export function hasFixedWeights({
  model,
  scheme,
  stepping,
}: Pick<Problem, 'model' | 'scheme' | 'stepping'>): boolean {
  const inputs = Object.values(model.inputs).flat();
  return (
    scheme.sweptDegree === 3 &&
    stepping.levels === 1 &&
    !inputs.some(({ expression }) => dependsOn(expression, 'time'))
  );
}

export const fitWords = (problem: Problem): number =>
  hasFixedWeights(problem) ? 3 * STENCIL : TERMS * PAIRS + 1;

/** Writes a cell's words, which start at `first` and lie `ALIGNMENT` apart. */
type Writer = (fit: CubicFit, cell: number, first: number) => void;

export function cubicTable(problem: Problem): Table {
  const { mesh } = problem;
  const count = fitWords(problem);
  return {
    type: 'u32',
    words: count * aligned(mesh.cellCount),
    fill(words) {
      const [stencil, fit] = [new CubicStencil(mesh), new CubicFit(mesh)];
      const write = hasFixedWeights(problem)
        ? sideWeights(problem, asFloats(words))
        : packedCoefficients(words);
      for (let cell = 0; cell < mesh.cellCount; cell++) {
        stencil.of(cell);
        write(fit.moveTo(cell, stencil), cell, cell + ALIGNMENT * Math.floor(cell / ALIGNMENT) * (count - 1));
      }
    },
  };
}

const GAUSS = [-1, 1].map((side) => 1 / 2 + side / Math.sqrt(12));
const CORNER_X = [-1 / 3, 2 / 3, -1 / 3];
const CORNER_Y = [-1 / 3, -1 / 3, 2 / 3];

/** For each side, the weights of the jumps in its mean. The paths are those of shaders/methods/swept/cubic-paths.wgsl. */
function sideWeights({ mesh, model, stepping }: Problem, floats: Float32Array): Writer {
  const tiltAt = liveSampler(mesh, model.swept?.flowTilt?.() as Input);
  const [flows, outflows, tilts, vx, vy] = newRows(5, 3);
  const transport: Transport = { flows, outflows, expansion: 0 };
  const [points, terms, weights] = [12, TERMS, STENCIL].map((length) => new Float64Array(length));
  const unseen = { centre: flows, neighbours: [], low: flows, high: flows };
  return (fit, cell, first) => {
    model.physics.transportOf?.(cell, 0, unseen, transport);
    for (let k = 0; k < 3; k++) tilts[k] = tiltAt(3 * cell + k, 0);
    cornerVelocities(flows, tilts, -stepping.longest / (2 * mesh.areas[cell]), vx, vy);
    for (let k = 0; k < 3; k++) {
      const next = (k + 1) % 3;
      for (let point = 0; point < 2; point++) {
        const s = GAUSS[point];
        const x = CORNER_X[k] + s * (CORNER_X[next] - CORNER_X[k]);
        const y = CORNER_Y[k] + s * (CORNER_Y[next] - CORNER_Y[k]);
        const u = vx[k] + s * (vx[next] - vx[k]);
        const v = vy[k] + s * (vy[next] - vy[k]);
        const bendX = (u * (vx[1] - vx[0]) + v * (vx[2] - vx[0])) / 2;
        const bendY = (u * (vy[1] - vy[0]) + v * (vy[2] - vy[0])) / 2;
        const share = Math.min(Math.max(1 / 2 + (flows[k] && ((s - 1 / 2) * tilts[k]) / flows[k]), 0), 1);
        for (let instant = 0, at = 6 * point; instant < 2; instant++, at += 3) {
          const back = GAUSS[instant];
          points[at] = x - back * (u - back * bendX);
          points[at + 1] = y - back * (v - back * bendY);
          points[at + 2] = share / 2;
        }
      }
      fit.weigh(termsOver(points, terms), weights);
      for (let place = 0; place < STENCIL; place++)
        floats[first + ALIGNMENT * (k * STENCIL + place)] = weights[place];
    }
  };
}

function cornerVelocities(
  flows: Float64Array,
  tilts: Float64Array,
  scale: number,
  vx: Float64Array,
  vy: Float64Array,
): void {
  vx[0] = scale * (flows[2] + tilts[2]);
  vy[0] = scale * (flows[0] - tilts[0]);
  vy[1] = scale * (flows[0] + tilts[0]);
  vx[1] = -vy[1] - scale * (flows[1] - tilts[1]);
  vx[2] = scale * (flows[2] - tilts[2]);
  vy[2] = -vx[2] - scale * (flows[1] + tilts[1]);
}

/** The largest weight is stored as this, which leaves room for rounding. */
const FULL_SCALE = 32_760;
const HALF_WORD = 0x10000;

/** For each coefficient, the weights of the jumps in 16 bits, and last their scale. In 32 they would take most of a run's memory. */
function packedCoefficients(words: Uint32Array): Writer {
  const floats = asFloats(words);
  const picks = newRows(TERMS, TERMS).map((row, term) => row.fill(1, term, term + 1));
  const rows = newRows(TERMS, STENCIL);
  return (fit, _cell, first) => {
    let largest = 0;
    for (let term = 0; term < TERMS; term++) {
      const weights = fit.weigh(picks[term], rows[term]);
      for (let place = 0; place < STENCIL; place++) largest = Math.max(largest, Math.abs(weights[place]));
    }
    const units = largest && FULL_SCALE / largest;
    for (let term = 0, at = first; term < TERMS; term++) {
      for (let place = 0; place < STENCIL; place += 2, at += ALIGNMENT) {
        const low = Math.floor(rows[term][place] * units + 0.5) & (HALF_WORD - 1);
        // Shaders read the whole word for the second weight, so the first counts as its fraction.
        words[at] = (Math.floor(rows[term][place + 1] * units - low / HALF_WORD + 0.5) << 16) | low;
      }
    }
    floats[first + ALIGNMENT * TERMS * PAIRS] = largest / FULL_SCALE / HALF_WORD;
  };
}

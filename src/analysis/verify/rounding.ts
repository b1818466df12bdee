import type { Problem } from '../../methods/backend.ts';
import { getRow, setRow } from '../../methods/muscl/reference/rows.ts';

/** The largest relative error of one rounding. */
export const F32_ROUNDING = 2 ** -24;

/** The reference's own noise is that of f32 on this share of a whole value, with room to spare. */
export const F64_SHARE = 1e-6;

/** For each number of a state: the size of those whose rounding in the shaders reaches it. */
export function roundingScales({ model, method }: Problem, state: Float64Array): Float64Array {
  if (method) return method.noiseScales(state);
  const { background = [0] } = model;
  const scales = state.map(
    (u, i) => Math.abs(u - background[i % background.length]) + F64_SHARE * Math.abs(u),
  );
  const [row, own] = [0, 1].map(() => new Float64Array(model.conserved.length));
  for (let cell = 0; model.roundingScales && cell < state.length / row.length; cell++) {
    model.roundingScales(cell, getRow(state, cell, row), F64_SHARE, own);
    setRow(scales, cell, own);
  }
  return scales;
}

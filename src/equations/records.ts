// How peaks and onsets are kept, in f64 and in WGSL. Each record starts at zero and can only grow.
import { type Field, type Model, peakFields } from './equation.ts';

/** An onset is kept as its inverse, so that the first is the largest. This stands for t = 0. */
const SOONEST = 1e-30;
/** What is reported for an onset that has not come. */
export const NEVER = -1;

/** What a cell's values at the time t offer to a field's record. */
export function recorded({ shown, of }: Field, values: Float64Array, cell: number, t: number): number {
  return shown === 'onset' ? Number(of(values, cell) > 0) / (t + SOONEST) : of(values);
}

/** The same from the values `v`, at the start of a step or substep. */
export function recordedWgsl({ shown, wgsl }: Field): string {
  return shown === 'onset'
    ? `select(0.0, 1.0 / (stage.time + f32(stage.index) * stage.dt + ${SOONEST}), ${wgsl} > 0.0)`
    : wgsl;
}

/** Which of the records a field is read from; -1 if none. */
export function planeOf(model: Model, field: Field): number {
  return peakFields(model).indexOf(field.peakOf ?? field);
}

/** What is reported of a field that has a record, given a cell's present values. */
export function reported({ shown, of, peakOf }: Field, values: Float64Array, record: number): number {
  if (shown === 'onset') return record > 0.5 / SOONEST ? 0 : record > 0 ? 1 / record : NEVER;
  return peakOf ? of(values) + Math.max(record - peakOf.of(values), 0) : Math.max(of(values), record);
}

/** Any field but a gradient, from the values `v` of `cell` in the given copy of the staged fields. */
export function reportedWgsl(model: Model, field: Field, copy: string): string {
  const { shown, wgsl, peakOf } = field;
  const record = `peaks[${copy} * PEAKS_COPY + ${planeOf(model, field)}u * STRIDE + cell]`;
  if (shown === 'onset') return `select(${NEVER}.0, 1.0 / ${record}, ${record} > 0.0)`;
  if (shown !== 'peak') return wgsl;
  return peakOf ? `(${wgsl} + max(${record} - ${peakOf.wgsl}, 0.0))` : `max(${wgsl}, ${record})`;
}

import type { Field, Model } from '../equations/equation.ts';
import { NEVER, planeOf, reported } from '../equations/records.ts';
import { InputError, suggest } from '../errors.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { cellOf, scaledNormal } from '../mesh/sides.ts';
import type { Problem } from '../methods/backend.ts';
import { getRow } from '../methods/muscl/reference/rows.ts';

export function findField({ fields }: Model, name: string): Field {
  const field = fields.find((candidate) => candidate.name === name);
  if (field) return field;
  const names = fields.map((candidate) => candidate.name);
  throw new InputError(`There is no field "${name}". ${suggest(name, names)}`);
}

/** A function of the values, for each row of a state. Row i belongs to `cells[i]`, or else to cell i. */
export function mapState(
  model: Model,
  state: Float64Array,
  of: (values: Float64Array, row: number) => number,
  cells?: readonly number[],
): Float64Array {
  const conserved = new Float64Array(model.conserved.length);
  const values = new Float64Array(model.valueCount);
  const result = new Float64Array(state.length / conserved.length);
  for (let row = 0; row < result.length; row++) {
    model.physics.toValues(cells ? cells[row] : row, getRow(state, row, conserved), values);
    result[row] = of(values, row);
  }
  return result;
}

/** A field in mesh order. */
export function computeField(
  { mesh, model }: Pick<Problem, 'mesh' | 'model'>,
  field: Field,
  state: Float64Array,
  peaks: Float64Array,
): Float64Array {
  const first = planeOf(model, field) * mesh.cellCount;
  if (first >= 0)
    return mapState(model, state, (values, cell) => reported(field, values, peaks[first + cell]));
  const values = mapState(model, state, field.of);
  return field.shown === 'gradient' ? gradientSizes(mesh, values) : values;
}

/** A field as a map shows it: NaN on dry ground, and where an onset has not come. `fields` are all of the model's. */
export function mappedField(
  { wetDepth = 0 }: Model,
  { name, wetBy, shown }: Field,
  fields: Map<string, Float64Array>,
): Float64Array {
  const [values, depths] = [fields.get(name) as Float64Array, fields.get(wetBy ?? '')];
  if (shown === 'onset') return values.map((time) => (time === NEVER ? Number.NaN : time));
  return depths ? values.map((value, cell) => (depths[cell] > wetDepth ? value : Number.NaN)) : values;
}

/** By Green's theorem, with the mean of the two cells on each edge. */
function gradientSizes(mesh: Mesh, values: Float64Array): Float64Array {
  return values.map((own, cell) => {
    let [x, y] = [0, 0];
    for (let side = mesh.sidesPerCell * cell; side < mesh.sidesPerCell * (cell + 1); side++) {
      const rise = mesh.twins[side] < 0 ? 0 : (values[cellOf(mesh, mesh.twins[side])] - own) / 2;
      x += rise * scaledNormal(mesh, side, 0);
      y += rise * scaledNormal(mesh, side, 1);
    }
    return Math.hypot(x, y) / mesh.areas[cell];
  });
}

export function inSourceOrder({ sourceCells }: Mesh, values: Float64Array): Float64Array {
  const ordered = new Float64Array(values.length);
  for (let cell = 0; cell < values.length; cell++) ordered[sourceCells[cell]] = values[cell];
  return ordered;
}

/** Σ area |a − b| and max |a − b|; without `b`, the norms of `a`. */
export function distance({ areas }: Mesh, a: Float64Array, b?: Float64Array): { l1: number; linf: number } {
  let [l1, linf] = [0, 0];
  for (let cell = 0; cell < a.length; cell++) {
    const difference = Math.abs(a[cell] - (b ? b[cell] : 0));
    l1 += areas[cell] * difference;
    linf = Math.max(linf, difference);
  }
  return { l1, linf };
}

export function extremes(values: Float64Array): { min: number; max: number } {
  let [min, max] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let i = 0; i < values.length; i++) {
    min = Math.min(min, values[i]);
    max = Math.max(max, values[i]);
  }
  return { min, max };
}

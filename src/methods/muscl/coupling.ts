// The coupled cells as a set of their own, for shaders/methods/muscl/coupling.wgsl.
import { ANY, aligned, type Table } from '../../engine/method.ts';
import type { Coupling } from '../../equations/equation.ts';
import type { Problem } from '../backend.ts';
import type { Part } from './mesh-tables.ts';

/** `values` is the field that holds the cells' values. */
export function couplingPart({ mesh, model }: Problem, { cells, tables }: Coupling, values: string): Part {
  const width = model.conserved.length + 1;
  const lists = Object.entries(tables).map(([name, list]): [string, Table] => [
    name,
    {
      type: list instanceof Float32Array ? 'f32' : 'u32',
      words: aligned(list.length + 1),
      fill: (words) => words.set(new Uint32Array(list.buffer)),
    },
  ]);
  const fillSlots = (words: Uint32Array): void => {
    for (const [slot, cell] of cells.entries()) words[cell] = slot + 1;
  };
  return {
    sets: { coupled: { size: cells.length } },
    maps: {},
    fields: { coupledGains: { on: 'coupled', role: 'scratch', type: 'array<f32, COUPLING_WIDTH>', width } },
    tables: {
      ...Object.fromEntries(lists),
      coupledSlots: { type: 'u32', words: aligned(mesh.cellCount), fill: fillSlots },
    },
    sizes: { COUPLING_WIDTH: width },
    kernel: {
      entry: 'coupleCell',
      over: 'coupled',
      reads: [{ field: values, via: ANY }],
      writes: [{ field: 'coupledGains' }],
    },
    result: { field: 'coupledGains', via: ANY },
  };
}

import { writeVtu } from '../formats/mesh/write-vtu.ts';
import type { DataArray } from '../mesh/mesh.ts';
import { inSourceOrder } from './fields.ts';
import type { Run } from './run.ts';

/** A run's present fields as a VTU file. */
export async function frameOf(run: Run): Promise<Uint8Array> {
  const { time, setup } = run;
  const { mesh } = setup.problem;
  const arrays = new Map<string, DataArray>();
  for (const [name, values] of await run.fields())
    arrays.set(name, { components: 1, values: inSourceOrder(mesh, values) });
  const [vx, vy] = [arrays.get('vx')?.values, arrays.get('vy')?.values];
  if (vx && vy) {
    const values = new Float64Array(2 * mesh.cellCount).map((_, i) => (i & 1 ? vy : vx)[i >> 1]);
    arrays.set('velocity', { components: 2, values });
  }
  return writeVtu(mesh.source, arrays, time);
}

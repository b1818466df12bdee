import { latticeOver } from '../../case/outputs.ts';
import { csvRow } from '../../formats/table/csv.ts';
import { findField, inSourceOrder } from '../../run/fields.ts';
import { frameOf } from '../../run/frame.ts';
import { type Summary, summarise } from '../../run/summary.ts';
import type { Pane } from './pane.ts';

export type Download =
  | 'frame.vtu'
  | 'cells.csv'
  | 'probes.csv'
  | 'discharge.csv'
  | 'sections.csv'
  | 'forces.csv'
  | 'summary.json'
  | 'results.nc'
  | `${string}.tif`;

/** Lines are joined in blocks: a string for each of millions of cells would not fit in memory. */
const LINES_IN_BLOCK = 20_000;

interface Standing {
  trustsExact: boolean;
  isAltered: boolean;
}

/** The file's contents, as the command line would write them; nothing if the case has no such file. */
export async function exportRun(pane: Pane, kind: Download, standing: Standing): Promise<Blob | undefined> {
  if (kind === 'frame.vtu') return new Blob([(await frameOf(pane.run)) as Uint8Array<ArrayBuffer>]);
  if (kind === 'summary.json')
    return new Blob([`${JSON.stringify(await summaryOf(pane, standing), null, 2)}\n`]);
  if (kind === 'cells.csv') return cellTable(pane);
  if (kind === 'results.nc') return meshLayer(pane);
  if (kind.endsWith('.tif')) return raster(pane, kind.slice(0, -'.tif'.length));
  const text = pane.series.csv(0).get(kind);
  return text === undefined ? undefined : new Blob([text]);
}

async function summaryOf({ run }: Pane, { trustsExact, isAltered }: Standing): Promise<Summary> {
  const summary = await summarise(run);
  for (const [name, { min, max }] of trustsExact ? [] : Object.entries(summary.fields))
    summary.fields[name] = { min, max };
  if (isAltered)
    summary.notes.push(
      'A slider or the brush changed this run on its way, so the case alone does not repeat it.',
    );
  return summary;
}

/** Without `output.raster`, a map has about this many pixels for each cell. */
const PIXELS_IN_CELL = 8;

async function raster({ run, setup }: Pane, name: string): Promise<Blob> {
  const { mesh, model } = setup.problem;
  const size = Math.sqrt(mesh.areas.reduce((sum, area) => sum + area) / (PIXELS_IN_CELL * mesh.cellCount));
  const lattice = setup.raster?.lattice ?? latticeOver(mesh, Number(size.toPrecision(1)));
  const { rastersOf } = await import('../../run/rasters.ts');
  const [[, bytes]] = rastersOf(setup, { lattice, fields: [findField(model, name)] }, await run.fields());
  return new Blob([bytes as Uint8Array<ArrayBuffer>]);
}

/** The present frame alone. */
async function meshLayer({ run, setup }: Pane): Promise<Blob> {
  const { ugridOf } = await import('../../run/ugrid-results.ts');
  const fields = await run.fields();
  const frame = new Map(
    [...fields].map(([name, values]) => [name, inSourceOrder(setup.problem.mesh, values)]),
  );
  const parts: Uint8Array<ArrayBuffer>[] = [];
  for await (const part of ugridOf(setup, setup.file.spec.title ?? '', fields, [run.time], async () => frame))
    parts.push(part as Uint8Array<ArrayBuffer>);
  return new Blob(parts);
}

/** One row for each triangle, in the order of the mesh as given. */
async function cellTable({ run }: Pane): Promise<Blob> {
  const { mesh } = run.setup.problem;
  const fields = await run.fields();
  const coordinate = (axis: number): Float64Array =>
    mesh.areas.map((_, cell) => mesh.centroids[2 * cell + axis]);
  const columns = [coordinate(0), coordinate(1), mesh.areas, ...fields.values()].map((column) =>
    inSourceOrder(mesh, column),
  );
  const blocks = [new Blob([csvRow(['x', 'y', 'area', ...fields.keys()])])];
  for (let first = 0; first < mesh.cellCount; first += LINES_IN_BLOCK) {
    const length = Math.min(LINES_IN_BLOCK, mesh.cellCount - first);
    const lines = Array.from({ length }, (_, i) => `${columns.map((column) => column[first + i]).join()}\n`);
    blocks.push(new Blob([lines.join('')]));
  }
  return new Blob(blocks);
}

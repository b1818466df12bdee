// The runs of a convergence study: one scheme on a series of meshes.

import type { CaseFile } from '../case/case-file.ts';
import { type Overrides, override } from '../case/overrides.ts';
import { type Setup, setUp } from '../case/setup.ts';
import { csvRow } from '../formats/table/csv.ts';
import { cellLocator } from '../mesh/locate.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { BlowUp } from '../run/clock.ts';
import { distance, findField, inSourceOrder } from '../run/fields.ts';
import type { Run } from '../run/run.ts';

export interface Level {
  label: string;
  change: Overrides;
}

export interface Runner {
  start(setup: Setup): Promise<Run>;
  /** Is called once for each run. */
  progressBar(): (fraction: number, label: string) => void;
}

export interface Row {
  scheme: string;
  mesh: string;
  n?: number;
  cells: number;
  /** The root of the mean cell area. */
  h: number;
  seconds: number;
  l1?: number;
  linf?: number;
  /** From the mesh before to this one. */
  l1Order?: number;
  linfOrder?: number;
  /** Why the run has no result. */
  error?: string;
}

/** Without an exact solution each mesh is measured against the next, so the last gives no row of its own. */
export async function measureSeries(
  file: CaseFile,
  levels: Level[],
  field: string,
  runner: Runner,
): Promise<Row[]> {
  const rows: Row[] = [];
  let coarser: { mesh: Mesh; values?: Float64Array; row: Row } | undefined;
  for (const { label, change } of levels) {
    const setup = await setUp(override(file, change));
    const { mesh, scheme, model } = setup.problem;
    findField(model, field);
    const { values, ...outcome } = await solve(setup, field, `${scheme.name}, ${label}`, runner);
    const h = Math.sqrt(mesh.areas.reduce((sum, area) => sum + area) / mesh.cellCount);
    const row: Row = { scheme: scheme.name, mesh: label, n: change.n, cells: mesh.cellCount, h, ...outcome };
    const exact = setup.exact.get(field);
    if (exact) rows.push({ ...row, ...(values && distance(mesh, values, exact(setup.schedule.end))) });
    else if (coarser) {
      const gap =
        values &&
        coarser.values &&
        distance(coarser.mesh, coarser.values, coarsen(mesh, values, coarser.mesh));
      rows.push({ ...coarser.row, ...gap, error: coarser.row.error ?? row.error });
    }
    coarser = exact ? undefined : { mesh, values, row };
  }
  return rows.map((row, i) => ({
    ...row,
    l1Order: order(rows[i - 1], row, 'l1'),
    linfOrder: order(rows[i - 1], row, 'linf'),
  }));
}

async function solve(
  setup: Setup,
  field: string,
  label: string,
  runner: Runner,
): Promise<{ values?: Float64Array; seconds: number; error?: string }> {
  const run = await runner.start(setup);
  const showProgress = runner.progressBar();
  try {
    while (!run.finished) {
      await run.advance({ seconds: 0.25 });
      showProgress(run.time / setup.schedule.end, label);
    }
    return { values: (await run.fields([field])).get(field), seconds: run.solveSeconds };
  } catch (error) {
    if (!(error instanceof BlowUp)) throw error;
    return { seconds: run.solveSeconds, error: error.message };
  } finally {
    run.dispose();
  }
}

/** The mean over each coarse cell. Refining gives a triangle children of equal area, numbered in a row. */
function coarsen(fine: Mesh, values: Float64Array, coarse: Mesh): Float64Array {
  if (coarse.sidesPerCell > 3) {
    const [locate, means] = [cellLocator(coarse), new Float64Array(coarse.cellCount)];
    values.forEach((value, cell) => {
      const parent = locate(fine.centroids[2 * cell], fine.centroids[2 * cell + 1]);
      means[parent] += (value * fine.areas[cell]) / coarse.areas[parent];
    });
    return means;
  }
  const ordered = inSourceOrder(fine, values);
  const children = fine.cellCount / coarse.cellCount;
  const mean = (cell: number): number =>
    ordered.subarray(cell * children, (cell + 1) * children).reduce((a, b) => a + b) / children;
  return Float64Array.from(coarse.sourceCells, mean);
}

function order(coarse: Row | undefined, fine: Row, norm: 'l1' | 'linf'): number | undefined {
  const [before, after] = [coarse?.[norm], fine[norm]];
  if (!coarse || !before || !after || coarse.h === fine.h) return undefined;
  return Math.log(before / after) / Math.log(coarse.h / fine.h);
}

const COLUMNS = ['scheme', 'mesh', 'cells', 'h', 'l1', 'l1Order', 'linf', 'linfOrder', 'seconds'] as const;

export function studyCsv(rows: Row[]): string {
  return [COLUMNS, ...rows.map((row) => COLUMNS.map((column) => row[column] ?? ''))].map(csvRow).join('');
}

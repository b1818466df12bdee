// What each scheme's error costs in time: the plot by which schemes are fairly compared.
import type { CaseFile } from '../../case/case-file.ts';
import { override, sizeOf } from '../../case/overrides.ts';
import type { Setup } from '../../case/setup.ts';
import type { BackendName } from '../../methods/backend.ts';
import type { Run } from '../../run/run.ts';
import { type Level, measureSeries } from '../study.ts';

/** Each mesh has about twice the cells of the last, and so takes about three times as long. */
const GROWTH = Math.SQRT2;
const [COARSEST, MOST_MESHES] = [10, 12];

/** One whole run. */
export interface AccuracyRow {
  backend: BackendName;
  scheme: string;
  mesh: string;
  cells: number;
  field: string;
  /** Of stepping alone. */
  seconds: number;
  l1: number;
}

/** Solves the case on finer and finer meshes, until a run has taken at least `seconds`. The case needs an exact solution. */
export async function errorAgainstTime(
  file: CaseFile,
  scheme: string | undefined,
  seconds: number,
  start: (setup: Setup) => Promise<Run>,
): Promise<AccuracyRow[]> {
  const [field] = Object.keys(file.spec.exact ?? {});
  const size = sizeOf(file.spec);
  const levels = Array.from(
    { length: size === undefined ? MOST_MESHES / 2 : MOST_MESHES },
    (_, index): Level => {
      if (size === undefined) return { label: `refine ${index}`, change: { refine: index } };
      const n = Math.round(Math.min(size, Math.max(COARSEST, size / 4)) * GROWTH ** index);
      return { label: `n = ${n}`, change: { n } };
    },
  );
  let backend: BackendName = 'simd';
  const runner = {
    async start(setup: Setup): Promise<Run> {
      const run = await start(setup);
      backend = run.backend.name;
      // The first steps run before the code is optimised.
      await run.advance({ seconds: seconds / 8 }).catch(() => undefined);
      await run.reset();
      return run;
    },
    progressBar: () => () => undefined,
  };
  const rows: AccuracyRow[] = [];
  for (const level of levels) {
    const [row] = await measureSeries(override(file, { scheme }), [level], field, runner);
    if (row.l1 === undefined) break;
    rows.push({
      backend,
      scheme: row.scheme,
      mesh: row.mesh,
      cells: row.cells,
      field,
      seconds: row.seconds,
      l1: row.l1,
    });
    if (row.seconds >= seconds && rows.length > 1) break;
  }
  return rows;
}

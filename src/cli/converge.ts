import { basename, join, resolve } from 'node:path';
import { type Level, measureSeries, type Row, type Runner, studyCsv } from '../analysis/study.ts';
import type { CaseFile } from '../case/case-file.ts';
import { sizeOf } from '../case/overrides.ts';
import { schemeOf } from '../case/step-rule.ts';
import { InputError } from '../errors.ts';
import { findScheme } from '../methods/muscl/schemes/registry.ts';
import { writeAtomically } from '../node/files.ts';
import { lockFolder } from '../node/lock.ts';
import { linePlot } from '../render/plot.ts';
import { type CaseFlags, caseName, caseTitle, loadCase, startRun, withFlags } from './cases.ts';
import { claimFolder, type OutputFlags, refuseToReplace } from './folders.ts';
import { clearProgress, print, printJson, progressBar, scientific, table, tell, toJson } from './terminal.ts';

interface ConvergeFlags
  extends Pick<CaseFlags, 'backend' | 'threads' | 'end' | 'method' | 'json'>,
    OutputFlags {
  n?: number[];
  refine?: number[];
  mesh?: string[];
  scheme?: string[];
  field?: string;
}

const FILES = ['convergence.png', 'convergence.csv', 'convergence.json'];

export async function convergeCommand(source: string, flags: ConvergeFlags): Promise<void> {
  const file = await loadCase(source, { end: flags.end, method: flags.method });
  const exactFields = Object.keys(file.spec.exact ?? {});
  const field = flags.field ?? exactFields[0] ?? Object.keys(file.spec.initial)[0] ?? 'vx';
  const against = exactFields.includes(field) ? 'exact' : 'finer';
  const levels = chooseLevels(file, flags, against === 'exact');
  const schemes = (flags.scheme ?? [schemeOf(file.spec)]).map((name) => findScheme(name).name);
  const { out, output } = flags;
  if (output && out !== undefined) {
    refuseToReplace(
      FILES.map((name) => join(out, name)),
      flags,
    );
    // A folder that cannot be made is better found before the runs than after.
    await lockFolder(claimFolder('', out));
  }

  const runner: Runner = { start: (setup) => startRun(setup, flags), progressBar };
  const series: Row[][] = [];
  for (const scheme of schemes)
    series.push(await measureSeries(withFlags(file, { scheme }), levels, field, runner));
  clearProgress();
  const study = { version: 1, field, against, rows: series.flat() };
  const folder = output ? claimFolder(`${caseName(file)}-convergence`, out) : undefined;
  const measure = against === 'exact' ? `error of ${field}` : `change in ${field} on refining`;
  if (folder !== undefined) {
    const contents = [plot(series, caseTitle(file), measure), studyCsv(study.rows), toJson(study)];
    for (const [i, name] of FILES.entries()) writeAtomically(join(folder, name), contents[i]);
  }

  for (const { scheme, mesh, error } of study.rows.filter((row) => row.error)) {
    tell(`error: ${scheme}, ${mesh}: ${error}`);
    process.exitCode = 1;
  }
  if (flags.json) return printJson({ ...study, folder });
  print(
    `${caseTitle(file)}: L1 ${measure}, with orders between`,
    errorTable(series, 'l1'),
    `Largest ${measure}`,
    errorTable(series, 'linf'),
    folder && `Results: ${folder}\nPicture: ${join(folder, FILES[0])}`,
  );
}

/** The meshes of the study. Only one flag may vary. */
function chooseLevels(
  file: CaseFile,
  { n = [], refine = [], mesh = [] }: ConvergeFlags,
  hasExact: boolean,
): Level[] {
  if ([n, refine, mesh].filter(({ length }) => length > 1).length > 1) {
    throw new InputError('Only one of --n, --refine and --mesh can be a list.');
  }
  if (!hasExact && (n.length > 1 || mesh.length > 1)) {
    throw new InputError(
      'The case has no exact solution for this field, so each mesh is compared with its refinement. Use --refine 0,1,2 in place of the list, or add "exact".',
    );
  }
  const fixed = { n: n[0], refine: refine[0], mesh: mesh[0] && resolve(mesh[0]) };
  const rising = (values: number[]): number[] => values.toSorted((a, b) => a - b);
  const sized = (sizes: number[]): Level[] =>
    rising(sizes).map((size) => ({ label: `n = ${size}`, change: { ...fixed, n: size } }));
  const refined = (counts: number[]): Level[] =>
    rising(counts).map((times) => ({ label: `refine ${times}`, change: { ...fixed, refine: times } }));
  if (n.length > 1) return sized(n);
  if (refine.length > 1) return refined(refine);
  if (mesh.length > 1)
    return mesh.map((path) => ({ label: basename(path), change: { ...fixed, mesh: resolve(path) } }));

  // With no list: three meshes, which end at the given size where that leaves a useful coarsest one.
  const size = hasExact && mesh.length === 0 ? (n[0] ?? sizeOf(file.spec)) : undefined;
  if (size === undefined) return refined([0, 1, 2].map((times) => times + (refine[0] ?? 0)));
  return sized((size >= 32 ? [1 / 4, 1 / 2, 1] : [1, 2, 4]).map((factor) => Math.round(factor * size)));
}

/** As Buffard and Clain print it: a scheme to a line, with each order between its two errors. */
function errorTable(series: Row[][], norm: 'l1' | 'linf'): string {
  const line = (name: string, rows: Row[], cells: (row: Row) => string[]): string[] => [
    name,
    ...rows.flatMap(cells).slice(1),
  ];
  return table([
    line('', series[0], ({ mesh }) => ['', mesh]),
    line('cells', series[0], ({ cells }) => ['', String(cells)]),
    ...series.map((rows) =>
      line(rows[0].scheme, rows, (row) => [
        row[`${norm}Order`]?.toFixed(2) ?? '',
        row.error ? 'blew up' : scientific(row[norm]),
      ]),
    ),
  ]);
}

function plot(series: Row[][], title: string, measure: string): Uint8Array {
  return linePlot({
    title,
    xLabel: 'h, the root of the mean cell area',
    yLabel: `L1 ${measure}`,
    logX: true,
    logY: true,
    slopes: [1, 2],
    series: series.map((rows) => ({
      name: rows[0].scheme,
      x: rows.map(({ h }) => h),
      y: rows.map(({ l1 }) => l1 ?? Number.NaN),
    })),
  });
}

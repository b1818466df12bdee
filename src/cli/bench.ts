import { join } from 'node:path';
import { runBenchmark } from '../analysis/bench/benchmark.ts';
import {
  accuracyPlot,
  benchmarkPlot,
  benchmarkTable,
  describeDevices,
} from '../analysis/bench/presentation.ts';
import { writeAtomically } from '../node/files.ts';
import { nodePlatform } from '../node/platform.ts';
import { caseTitle, loadCase } from './cases.ts';
import { claimFolder, type OutputFlags, refuseToReplace } from './folders.ts';
import { clearProgress, print, printJson, progressBar, table, tellNotes, toJson } from './terminal.ts';

interface BenchFlags extends OutputFlags {
  backend?: string[];
  scheme?: string[];
  n?: number[];
  threads?: number;
  seconds?: number;
  json?: boolean;
}

const [PLOT, ERRORS, FIGURES] = ['bench.png', 'error-against-time.png', 'bench.json'];

const LEGEND =
  '"bytes" are moved per cell-stage, counted from the bindings; "dispatches" are per stage. "of copy" sets\n' +
  "those bytes against the device's copy bandwidth, and passes 100 % where they come from cache.";

export async function benchCommand(source: string | undefined, flags: BenchFlags): Promise<void> {
  const { output, out, threads, seconds } = flags;
  const file = source === undefined ? undefined : await loadCase(source, {});
  if (output && out !== undefined) {
    refuseToReplace(
      [PLOT, ERRORS, FIGURES].map((name) => join(out, name)),
      flags,
    );
    claimFolder('', out);
  }
  const show = progressBar();
  const benchmark = await runBenchmark({
    platform: nodePlatform,
    file,
    backends: flags.backend,
    schemes: flags.scheme,
    sizes: flags.n?.toSorted((a, b) => a - b),
    threads,
    seconds,
    onRow: (row, done) => show(done, `${row.backend}, ${row.scheme}, ${row.cells} cells`),
  });
  clearProgress();
  tellNotes(benchmark.notes);

  const { rows, accuracy } = benchmark;
  const titled = (subject: string): string => (file ? `${subject}: ${caseTitle(file)}` : subject);
  const folder = output ? claimFolder('bench', out) : undefined;
  if (folder !== undefined) {
    writeAtomically(join(folder, PLOT), benchmarkPlot(rows, titled('Throughput')));
    if (accuracy.length > 0)
      writeAtomically(join(folder, ERRORS), accuracyPlot(accuracy, titled('Error against time')));
    writeAtomically(join(folder, FIGURES), toJson(benchmark));
  }
  if (flags.json) return printJson({ ...benchmark, folder });
  print(
    table(benchmarkTable(rows), 2),
    LEGEND,
    describeDevices(rows).join('\n'),
    folder && `Results: ${folder}\nPicture: ${join(folder, PLOT)}`,
    folder && accuracy.length > 0 && `Error against time: ${join(folder, ERRORS)}`,
  );
}

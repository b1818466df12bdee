import { constants } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { setUp } from '../case/setup.ts';
import { RunError } from '../errors.ts';
import { BlowUp } from '../run/clock.ts';
import type { Run } from '../run/run.ts';
import { type Summary, summarise } from '../run/summary.ts';
import { type CaseFlags, caseName, describeRun, loadCase, startRun } from './cases.ts';
import { claimFolder, type OutputFlags } from './folders.ts';
import type { Results } from './results.ts';
import { summaryText } from './summary-text.ts';
import { clearProgress, figure, print, printJson, progressBar, tell, tellNotes } from './terminal.ts';

interface RunFlags extends CaseFlags, OutputFlags {
  steps?: number;
  resume?: boolean;
}

interface Ending {
  /** `stopped` is by --steps, and `interrupted` by a signal. */
  status: 'finished' | 'stopped' | 'interrupted' | 'failed';
  error?: string;
}

/** How long the run steps between looks at the progress bar and at signals. A GPU idles at each, so its turns grow. */
const TURN_SECONDS = { first: 0.25, longestOnGpu: 2 };
const PATIENCE_MS = 3000;

export async function runCommand(source: string, flags: RunFlags): Promise<void> {
  const file = await loadCase(source, flags);
  const setup = await setUp(file);
  const destination = flags.output
    ? await (await import('./resume.ts')).findDestination(setup, flags)
    : undefined;
  setup.notes.push(...(destination?.notes ?? []));
  tellNotes(setup.notes);

  const run = await startRun(setup, flags, destination?.saved?.snapshot);
  tellNotes(run.notes);
  const interruption = watchSignals();
  let results: Results | undefined;
  try {
    if (destination) {
      const folder = claimFolder(caseName(file), destination.folder);
      const [{ lockFolder }, { Results }] = await Promise.all([
        import('../node/lock.ts'),
        import('./results.ts'),
      ]);
      if (!destination.folder) await lockFolder(folder);
      results = await Results.open(folder, run, destination.identity, destination.saved);
    }
    if (!flags.json) print(describeRun(run));
    const ending = await solve(run, results, flags.steps ?? Number.POSITIVE_INFINITY, interruption);
    const summary = { ...(await summarise(run)), ...ending };
    const saved = destination?.saved;
    if (saved?.step && saved.snapshot.clock.steps === run.steps) summary.step = saved.step;
    tellNotes(summary.notes);
    await report(summary, results, flags);
  } catch (error) {
    if (!(error instanceof RunError) || !(results || destination?.saved)) throw error;
    throw new RunError(
      `${error.message} The last checkpoint is whole: once this is mended, add --resume to carry on.`,
    );
  } finally {
    run.dispose();
  }
}

async function solve(
  run: Run,
  results: Results | undefined,
  lastStep: number,
  interruption: AbortSignal,
): Promise<Ending> {
  const fraction = (): number => Math.max(run.time / run.setup.schedule.end, run.steps / lastStep);
  const showProgress = progressBar(fraction());
  const until = results && (['frame', 'checkpoint'] as const);
  let seconds = TURN_SECONDS.first;
  try {
    while (!run.finished) {
      if (run.steps >= lastStep) return { status: 'stopped' };
      if (interruption.aborted) {
        process.exitCode = 128 + interruption.reason;
        return { status: 'interrupted' };
      }
      await run.advance({ steps: lastStep - run.steps, seconds, until });
      if (run.backend.recording) seconds = Math.min(2 * seconds, TURN_SECONDS.longestOnGpu);
      tellNotes(run.notes);
      await results?.record(run.due);
      if (results?.checkpointIsDue && !run.finished) await results.checkpoint();
      showProgress(fraction(), `t = ${figure(run.time, 4)}, step ${run.steps}`);
      // Signals are heard only when the event loop turns.
      await setImmediate();
    }
    return { status: 'finished' };
  } catch (error) {
    if (!(error instanceof BlowUp)) throw error;
    tell(`error: ${error.message}`);
    process.exitCode = 1;
    results?.keepEarlierCheckpoint();
    return { status: 'failed', error: error.message };
  } finally {
    clearProgress();
  }
}

async function report(
  summary: Summary & Ending,
  results: Results | undefined,
  { json }: RunFlags,
): Promise<void> {
  const { status } = summary;
  const picture = await results?.close(summary);
  if (status === 'failed' && results) tell(`The last good state is saved in ${results.folder}.`);
  if (json) return printJson({ ...summary, folder: results?.folder });
  if (status === 'failed') return;
  print(
    summaryText(summary),
    results && `Results: ${results.folder}\nPicture: ${picture}`,
    results && status !== 'finished' && `The run was ${status} before its end. Add --resume to carry on.`,
  );
}

/** Aborts, with the signal's number as the reason, on Ctrl-C, a polite kill or a closed terminal. */
function watchSignals(): AbortSignal {
  const controller = new AbortController();
  let firstHeardMs = Number.POSITIVE_INFINITY;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => {
      // npm passes Ctrl-C on, so one press arrives twice. Only a later press gives up on saving.
      if (performance.now() > firstHeardMs + PATIENCE_MS) process.exit(128 + constants.signals[name]);
      firstHeardMs = Math.min(firstHeardMs, performance.now());
      controller.abort(constants.signals[name]);
    });
  }
  return controller.signal;
}

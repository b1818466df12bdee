import { InputError } from '../errors.ts';
import { setUp } from '../simulation/setup.ts';
import { type Verdict, verifyRun } from '../simulation/verify.ts';
import { type CaseFlags, describeRun, loadCase, startRun } from './cases.ts';
import {
  clearProgress,
  figure,
  print,
  printJson,
  progressBar,
  scientific,
  table,
  tellNotes,
} from './terminal.ts';

export async function verifyCommand(
  source: string,
  flags: CaseFlags & { steps?: number; tolerance?: number },
): Promise<void> {
  if (flags.backend === 'reference') {
    throw new InputError('verify compares a fast back end with the reference: choose --backend gpu or simd.');
  }
  const setup = await setUp(await loadCase(source, flags));
  tellNotes(setup.notes);
  const run = await startRun(setup, flags);
  if (!flags.json) print(describeRun(run));

  // Each phase goes at its own pace, so each has its own bar.
  let bar = { phase: '', show: progressBar() };
  function onProgress(phase: string, fraction: number): void {
    if (phase !== bar.phase) bar = { phase, show: progressBar(fraction) };
    bar.show(fraction, phase);
  }
  const { steps, tolerance } = flags;
  const verdict = await verifyRun(run, { steps, tolerance, onProgress }).finally(() => run.dispose());
  clearProgress();
  if (flags.json) printJson(verdict);
  else print(...verdictText(verdict));
  if (!verdict.passed) process.exitCode = 1;
}

function verdictText({
  backend,
  steps,
  time,
  relativeL1,
  linf,
  tolerance,
  rounding,
  passed,
}: Verdict): string[] {
  const rows = [
    ['relative L1 difference', scientific(relativeL1)],
    ['largest difference', scientific(linf)],
    ['tolerance on relative L1', scientific(tolerance)],
  ];
  if (rounding) {
    rows.push(
      ['the reference against itself, rounded to f32', scientific(rounding.relativeL1)],
      [
        `relative L1 difference after ${rounding.shortRunSteps} steps`,
        scientific(rounding.shortRunRelativeL1),
      ],
    );
  }
  const agreement = rounding
    ? `Passed: this run amplifies rounding, and ${backend} is as near to the reference as f32 allows.`
    : `Passed: ${backend} agrees with the reference.`;
  return [
    `Compared with the f64 reference at t = ${figure(time)}, after ${steps} steps.`,
    table(rows),
    passed ? agreement : `FAILED: ${backend} differs from the reference by more than the tolerance.`,
  ];
}

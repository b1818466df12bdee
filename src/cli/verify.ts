import { join } from 'node:path';
import type { Check } from '../analysis/verify/comparison.ts';
import { CHECK_LABELS, describeWorst, type Verdict } from '../analysis/verify/verdict.ts';
import { type Verification, verifyAndDiffer } from '../analysis/verify/verify.ts';
import { type Setup, setUp } from '../case/setup.ts';
import { InputError, RunError } from '../errors.ts';
import { writeAtomically } from '../node/files.ts';
import { fieldPicture } from '../render/picture.ts';
import { extremes } from '../run/fields.ts';
import { type CaseFlags, caseName, caseTitle, describeRun, loadCase, startRun } from './cases.ts';
import { claimFolder, type OutputFlags, refuseToReplace } from './folders.ts';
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

const PICTURE = 'difference.png';

export async function verifyCommand(
  source: string,
  flags: CaseFlags & OutputFlags & { steps?: number; tolerance?: number },
): Promise<void> {
  if (flags.backend === 'reference') {
    throw new InputError('verify compares a fast back end with the reference: choose --backend gpu or simd.');
  }
  const { steps, tolerance, out, output } = flags;
  if (output && out !== undefined) refuseToReplace([join(out, PICTURE)], flags);
  const setup = await setUp(await loadCase(source, flags));
  const run = await startRun(setup, flags);
  tellNotes(run.notes);
  if (!flags.json) print(describeRun(run));

  const showProgress = progressBar();
  const onProgress = (fraction: number): void => showProgress(fraction, `t = ${figure(run.time, 4)}`);
  const found = await verifyAndDiffer(run, { steps, tolerance, onProgress }).finally(() => run.dispose());
  const { verdict } = found;
  clearProgress();
  const picture = output && (out !== undefined || !verdict.passed) ? draw(setup, found, out) : undefined;
  if (flags.json) printJson({ ...verdict, picture });
  else print(...verdictText(verdict, tolerance !== undefined), picture && `Picture: ${picture}`);
  if (!verdict.passed) process.exitCode = 1;
}

/** Gives the picture's path. A folder that cannot be written must not hide the verdict. */
function draw(
  { file, problem }: Setup,
  { verdict, difference }: Verification,
  out?: string,
): string | undefined {
  const { quantity = '', time = verdict.time, at } = verdict.worst ?? {};
  const name = [quantity.split(' ')[0], problem.model.conserved[0]].find((key) =>
    difference.has(key),
  ) as string;
  const values = difference.get(name) as Float64Array;
  const { min, max } = extremes(values.filter(Number.isFinite));
  const reach = Math.max(-min, max, 0);
  const picture = fieldPicture(problem.mesh, values, {
    title: `${caseTitle(file)}, t = ${figure(time, 4)}`,
    label: `${name} on ${verdict.backend}, less the reference`,
    range: [-reach, reach],
    colourMap: 'blue-red',
    ring: at,
  });
  try {
    const path = join(claimFolder(`${caseName(file)}-verify`, out), PICTURE);
    writeAtomically(path, picture);
    return path;
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    tellNotes([error.message]);
    return undefined;
  }
}

function verdictText(verdict: Verdict, hasTolerance: boolean): (string | undefined)[] {
  const { backend, steps, comparedSteps, time, relativeL1, linf, tolerance, checks, rounding, passed } =
    verdict;
  const sizes = [
    ['relative L1 difference', scientific(relativeL1)],
    ...(hasTolerance ? [['tolerance on relative L1', scientific(tolerance)]] : []),
    ['largest difference', scientific(linf)],
  ];
  const shares = Object.entries(checks).map(([check, share]) => [
    CHECK_LABELS[check as Check],
    figure(share, 2),
  ]);
  const sampled =
    comparedSteps < steps ? ` It took ${comparedSteps} of them, in windows spread over the run.` : '';
  const restarts = rounding
    ? ` The run amplifies rounding, so the reference was restarted ${rounding.restarts} times.`
    : '';
  return [
    `Compared with the f64 reference up to t = ${figure(time)}, over ${steps} steps.${sampled}${restarts}`,
    table(sizes),
    table([['check', 'share of what is allowed'], ...shares]),
    describeWorst(verdict),
    passed
      ? `Passed: ${backend} agrees with the reference.`
      : `FAILED: ${backend} differs from the reference by more than the tolerance.`,
  ];
}

import type { Check } from '../../analysis/verify/comparison.ts';
import { CHECK_LABELS, describeWorst, type Verdict } from '../../analysis/verify/verdict.ts';
import { byId, type Child, element, table } from '../dom.ts';
import { count, figure } from '../format.ts';
import type { Player } from '../player.ts';
import type { Display } from '../stage/display.ts';
import type { Workbench } from '../workbench.ts';
import { Tool } from './tool.ts';

const SHORT_CHECK = 100;

export function showCrossCheck(workbench: Workbench, player: Player, display: Display): void {
  const tool = new Tool('check', player, async (remote) => {
    const { order, remote: session } = workbench.current;
    const span = byId<HTMLSelectElement>('check-span').value;
    const steps = { short: SHORT_CHECK, now: player.positions[0].steps }[span] ?? Number.POSITIVE_INFINITY;
    if (steps === 0) throw new Error('No step has been taken yet. Take some, or choose another span.');
    const schemes = workbench.current.description.paneSchemes;
    const checks = await remote.call('crossCheck', order, schemes, steps);
    const ranges = await session.call(
      'holdDifferences',
      checks.map(({ difference }) => difference),
    );
    const verdicts = checks.map(({ verdict }) => verdict);
    display.showDifference({ ranges, times: verdicts.map(({ worst, time }) => worst?.time ?? time) });
    return verdicts.flatMap(report);
  });
  workbench.caseOpened.listen(() => tool.clear());
}

function report(verdict: Verdict): Child[] {
  const { passed, backend, scheme, comparedSteps, time, relativeL1, linf, checks, rounding } = verdict;
  const outcome = passed ? 'agrees with the reference' : 'differs from the reference';
  const rows = [
    ['Relative L1 difference', figure(relativeL1, 3)],
    ['Largest difference', figure(linf, 3)],
    ['Steps compared', count(comparedSteps)],
    ['Up to time', figure(time)],
    ...(rounding ? [['Restarts of the reference', count(rounding.restarts)]] : []),
    ...Object.entries(checks).map(([check, share]) => [
      `Share of limit: ${CHECK_LABELS[check as Check]}`,
      figure(share, 2),
    ]),
  ];
  return [
    element(
      'p',
      { className: `verdict ${passed ? 'passed' : 'failed'}` },
      element('strong', {}, passed ? 'Passed' : 'Failed'),
      `${scheme} on ${backend} ${outcome}.`,
    ),
    table(undefined, rows),
    element('p', { className: 'hint' }, describeWorst(verdict) ?? ''),
  ];
}

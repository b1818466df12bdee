import type { Level, Row } from '../../analysis/study.ts';
import { Chart } from '../chart.ts';
import { button, byId, type Child, element, save, table } from '../dom.ts';
import { count, figure, stem } from '../format.ts';
import type { Player } from '../player.ts';
import type { Description, Line } from '../protocol.ts';
import type { Display } from '../stage/display.ts';
import { withValue } from '../text-edits.ts';
import type { Workbench } from '../workbench.ts';
import { Tool } from './tool.ts';

const ON_JUMPS =
  'The largest error hardly falls, which is the mark of a jump, such as a shock or a sharp rim. A jump is smeared over some ' +
  'cells on every mesh, so the order in L1 is at most 1 whatever the scheme. A smooth case shows the full order.';

function suggestsJump(rows: Row[]): boolean {
  const orders = rows.flatMap(({ linfOrder }) => linfOrder ?? []);
  const { l1Order = 2 } = rows.findLast((row) => row.l1Order !== undefined) ?? {};
  return l1Order < 1.3 && orders.reduce((sum, order) => sum + order, 0) < 0.35 * orders.length;
}

export function showConvergence(workbench: Workbench, player: Player, display: Display): void {
  const input = byId<HTMLInputElement>('levels');
  const host = element('div');
  const chart = new Chart(host);
  /** Without an exact solution each mesh is compared with its refinement, so only refining will do. */
  const varies = ({ size }: Description): 'n' | 'refine' =>
    size !== undefined && display.exactFitsCase ? 'n' : 'refine';
  let offered = '';

  const tool = new Tool('study', player, async (remote) => {
    const { order, description } = workbench.current;
    const { name, label } = display.field;
    const hasExact = display.exactFitsCase;
    // Without an exact solution that fits, meshes are compared with each other.
    const text = hasExact ? order.source.text : withValue(order.source.text, ['exact'], {});
    const series = await remote.call(
      'converge',
      { ...order, source: { ...order.source, text } },
      description.paneSchemes,
      readLevels(input.value, varies(description)),
      name,
    );
    const lines = series.map((rows): Line => {
      const rising = rows.toReversed();
      return {
        name: rows[0].scheme,
        x: rising.map(({ h }) => h),
        y: rising.map(({ l1 }) => l1 || Number.NaN),
      };
    });
    const yLabel = hasExact ? `L1 error of ${label}` : `L1 change in ${label} on refining`;
    const canPlot = lines.some(({ y }) => y.some(Boolean));
    if (canPlot)
      chart.show({
        xLabel: 'h, the root of the mean cell area',
        yLabel,
        lines,
        guides: slopes(lines),
        logLog: true,
      });
    return [
      canPlot && host,
      ...series.flatMap(report),
      series.some(suggestsJump) && element('p', { className: 'hint' }, ON_JUMPS),
      button('Download CSV', async () =>
        save(
          `${stem(order.source.name)}-convergence.csv`,
          (await import('../../analysis/study.ts')).studyCsv(series.flat()),
        ),
      ),
    ];
  });

  function suggestLevels(): void {
    if (!workbench.opened) return;
    const { description } = workbench.opened;
    const { size = 0 } = description;
    const bySize = varies(description) === 'n';
    const sizes = (size >= 64 ? [1 / 8, 1 / 4, 1 / 2, 1] : size >= 32 ? [1 / 4, 1 / 2, 1] : [1, 2, 4]).map(
      (share) => Math.round(share * size),
    );
    const suggestion = (bySize ? sizes : [0, 1, 2]).join(', ');
    byId('levels-label').textContent = bySize ? 'Sizes n' : 'Times refined';
    if (suggestion !== offered) input.value = suggestion;
    offered = suggestion;
  }
  display.changed.listen(suggestLevels);
  workbench.caseOpened.listen(() => {
    tool.clear();
    suggestLevels();
  });
}

function readLevels(text: string, key: 'n' | 'refine'): Level[] {
  const values = [
    ...new Set(
      text
        .split(/[\s,]+/)
        .filter(Boolean)
        .map(Number),
    ),
  ].sort((a, b) => a - b);
  const least = key === 'n' ? 1 : 0;
  if (values.length < 2 || !values.every((value) => Number.isInteger(value) && value >= least))
    throw new Error(`Give at least two whole numbers from ${least}, with commas between them.`);
  return values.map((value) => ({
    label: key === 'n' ? `n = ${value}` : `refine ${value}`,
    change: { [key]: value },
  }));
}

/** First and second order, through the coarsest result. */
function slopes(lines: Line[]): Line[] {
  const { x, y } = lines.find((line) => line.y.some(Boolean)) as Line;
  const last = y.findLastIndex(Boolean);
  return [1, 2].map((order) => ({
    name: `order ${order}`,
    x,
    y: x.map((h) => (y[last] as number) * (h / x[last]) ** order),
  }));
}

function report(rows: Row[]): Child[] {
  const order = (value?: number): string => value?.toFixed(2) ?? '';
  const cells = rows.map((row) => [
    row.mesh,
    count(row.cells),
    figure(row.l1, 3),
    order(row.l1Order),
    figure(row.linf, 3),
    order(row.linfOrder),
  ]);
  return [
    element('h2', {}, rows[0].scheme),
    table(['', 'Cells', 'L1', 'Order', 'Largest', 'Order'], cells),
    ...rows.map(
      ({ mesh, error }) =>
        error !== undefined && element('p', { className: 'notice error' }, `${mesh}: ${error}`),
    ),
  ];
}

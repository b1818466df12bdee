import { Chart } from '../chart.ts';
import { byId, element, fill, table } from '../dom.ts';
import { compact, count, figure } from '../format.ts';
import type { Player } from '../player.ts';
import type { Description, Figures, Line } from '../protocol.ts';
import type { Display } from '../stage/display.ts';
import type { Workbench } from '../workbench.ts';

/** The live figures, which are those of the command line's summary. */
export function showFigures(workbench: Workbench, player: Player, display: Display): void {
  const [probes, sections, forces] = ['probe-chart', 'section-chart', 'force-chart'].map(
    (id) => new Chart(byId(id)),
  );

  function showPosition(): void {
    byId('time').textContent = figure(player.positions[0].time);
    byId('steps').textContent = count(player.positions[0].steps);
  }

  function showAll(): void {
    if (!workbench.opened) return;
    const { description } = workbench.opened;
    const { figures } = player;
    const sum = (of: (pane: Figures) => number): number =>
      figures.reduce((total, pane) => total + of(pane), 0);
    const work = sum(({ summary }) => summary.cellUpdates);
    const { dt } = figures[0].summary.step;
    showPosition();
    byId('end').textContent = `of ${figure(description.end)}`;
    byId('dt').textContent = dt > 0 ? `dt = ${figure(dt, 3)}` : '';
    byId('rate').textContent = work > 0 ? compact(work / sum(({ position }) => position.seconds), 3) : '–';
    byId('machine').textContent = describeMachine(description);
    fill(byId('live'), ...fieldTable(description, figures, display), ...budgetTable(description, figures));

    const plot = (chart: Chart, part: string, yLabel: string, linesOf: (pane: Figures) => Line[]): void => {
      const lines = figures.flatMap((pane, index) =>
        linesOf(pane).map((line) => ({
          ...line,
          name: figures.length > 1 ? `${line.name}, ${description.paneSchemes[index]}` : line.name,
        })),
      );
      byId(part).hidden = lines.length === 0;
      if (lines.length > 0) chart.show({ xLabel: 'time', yLabel, lines, xRange: [0, description.end || 1] });
    };
    const [quantity] = Object.keys(figures[0].summary.budget);
    plot(probes, 'probe-part', display.field.label, (pane) => pane.probes[display.field.name] ?? []);
    plot(
      sections,
      'section-part',
      quantity === 'h' ? 'discharge' : `${quantity} per time`,
      (pane) => pane.sections,
    );
    plot(forces, 'force-part', 'force', (pane) => pane.forces);
  }

  player.moved.listen(showPosition);
  for (const signal of [workbench.caseOpened, workbench.caseRevised, player.measured, display.changed])
    signal.listen(showAll);
}

function describeMachine({ cells, machine }: Description): string {
  const adapter = machine.software ? `${machine.adapter}, a software adapter` : machine.adapter;
  return `${count(cells)} cells on ${machine.backend} (${adapter}), drawn by ${machine.drawnBy === 'CPU' ? 'the CPU' : 'WebGPU'}.`;
}

function fieldTable(
  { paneSchemes }: Description,
  figures: Figures[],
  { field, hasExact, hasBounds, doubtAboutExact }: Display,
): Node[] {
  const row = (title: string, of: (pane: Figures) => string): string[] => [title, ...figures.map(of)];
  const entry = (title: string, key: 'min' | 'max' | 'l1' | 'linf'): string[] =>
    row(title, ({ summary }) => figure(summary.fields[field.name][key], 6));
  const fixes = figures.some(({ summary }) => summary.positivityFixes > 0);
  const rows = [
    entry('Minimum', 'min'),
    entry('Maximum', 'max'),
    ...(hasBounds ? [row('Outside initial range', ({ outside }) => count(outside[field.name] ?? 0))] : []),
    ...(hasExact ? [entry('L1 error', 'l1'), entry('Largest error', 'linf')] : []),
    ...(fixes ? [row('Positivity fixes', ({ summary }) => count(summary.positivityFixes))] : []),
  ];
  return [
    element('h2', {}, `Field: ${field.label}`),
    table(figures.length > 1 ? ['', ...paneSchemes] : undefined, rows),
    ...(doubtAboutExact ? [element('p', { className: 'hint' }, doubtAboutExact)] : []),
  ];
}

function budgetTable({ paneSchemes }: Description, figures: Figures[]): Node[] {
  const rows = figures.flatMap(({ summary }, pane) =>
    Object.entries(summary.budget).map(([name, { final, boundary, sources, residual }]) => [
      figures.length > 1 ? `${name}, ${paneSchemes[pane]}` : name,
      figure(final, 5),
      figure(boundary + sources, 3),
      figure(residual, 2),
    ]),
  );
  return rows.length > 0
    ? [
        element('h2', {}, rows.length > figures.length ? 'Budgets' : 'Mass budget'),
        table(['', 'Held', 'Gained', 'Residual'], rows),
      ]
    : [];
}

import { Chart } from '../chart.ts';
import { byId, element, fill, table } from '../dom.ts';
import { compact, count, figure } from '../format.ts';
import type { Player } from '../player.ts';
import type { Description, Figures } from '../protocol.ts';
import type { Display } from '../stage/display.ts';
import type { Workbench } from '../workbench.ts';

/** The live figures, which are those of the command line's summary. */
export function showFigures(workbench: Workbench, player: Player, display: Display): void {
  const probes = new Chart(byId('probe-chart'));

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
    fill(
      byId('live'),
      ...fieldTable(description, figures, display.field),
      ...budgetTable(description, figures),
    );

    const lines = figures.flatMap((pane, index) =>
      (pane.probes[display.field.name] ?? []).map((line) => ({
        ...line,
        name: figures.length > 1 ? `${line.name}, ${description.paneSchemes[index]}` : line.name,
      })),
    );
    byId('probe-part').hidden = lines.length === 0;
    if (lines.length > 0)
      probes.show({ xLabel: 'time', yLabel: display.field.label, lines, xRange: [0, description.end || 1] });
  }

  player.moved.listen(showPosition);
  for (const signal of [workbench.caseOpened, player.measured, display.changed]) signal.listen(showAll);
}

function describeMachine({ cells, machine }: Description): string {
  const adapter = machine.software ? `${machine.adapter}, a software adapter` : machine.adapter;
  return `${count(cells)} cells on ${machine.backend} (${adapter}), drawn by ${machine.drawnBy === 'CPU' ? 'the CPU' : 'WebGPU'}.`;
}

function fieldTable(
  { paneSchemes }: Description,
  figures: Figures[],
  field: Description['fields'][number],
): Node[] {
  const row = (title: string, of: (pane: Figures) => string): string[] => [title, ...figures.map(of)];
  const entry = (title: string, key: 'min' | 'max' | 'l1' | 'linf'): string[] =>
    row(title, ({ summary }) => figure(summary.fields[field.name][key], 6));
  const fixes = figures.some(({ summary }) => summary.positivityFixes > 0);
  const rows = [
    entry('Minimum', 'min'),
    entry('Maximum', 'max'),
    row('Outside initial range', ({ outside }) => count(outside[field.name] ?? 0)),
    ...(field.hasExact ? [entry('L1 error', 'l1'), entry('Largest error', 'linf')] : []),
    ...(fixes ? [row('Positivity fixes', ({ summary }) => count(summary.positivityFixes))] : []),
  ];
  return [
    element('h2', {}, `Field: ${field.label}`),
    table(figures.length > 1 ? ['', ...paneSchemes] : undefined, rows),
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

import type { BenchmarkRow } from '../../analysis/bench/benchmark.ts';
import { accuracyLines, describeDevices } from '../../analysis/bench/presentation.ts';
import { BACKENDS } from '../../methods/backend.ts';
import { Chart } from '../chart.ts';
import { button, byId, type Child, element, save, table } from '../dom.ts';
import { count, figure, seriesColour } from '../format.ts';
import type { Player } from '../player.ts';
import type { Workbench } from '../workbench.ts';
import { Tool } from './tool.ts';

const QUICK = { sizes: [64], seconds: 0.15 };

export function showBenchmark(workbench: Workbench, player: Player): void {
  const host = element('div', { id: 'error-against-time' });
  const errors = new Chart(host);
  new Tool('bench', player, async (remote) => {
    const isQuick = byId<HTMLSelectElement>('bench-size').value === 'quick';
    const benchmark = await remote.call('benchmark', workbench.webgpu, isQuick ? QUICK : {});
    const { rows, accuracy, notes } = benchmark;
    errors.show({ ...accuracyLines(accuracy), logLog: true });
    const sizes = [...new Set(rows.map(({ cells }) => cells))].sort((a, b) => b - a);
    return [
      element('h2', {}, 'Error against time'),
      host,
      ...sizes.flatMap((cells) => chart(rows, cells)),
      ...[...describeDevices(rows), ...notes].map((text) => element('p', { className: 'hint' }, text)),
      button('Download JSON', () => save('bench.json', `${JSON.stringify(benchmark, null, 2)}\n`)),
    ];
  });
}

/** The bars of every size have one scale. */
function chart(rows: BenchmarkRow[], cells: number): Child[] {
  const fastest = Math.max(...rows.map((row) => row.cellStagesPerSecond));
  const lines = rows
    .filter((row) => row.cells === cells)
    .map(({ backend, software, scheme, cellStagesPerSecond }) => {
      const bar = element('div');
      bar.style.width = `${(100 * cellStagesPerSecond) / fastest}%`;
      bar.style.background = seriesColour(BACKENDS.indexOf(backend));
      return [
        `${backend}${software ? ' (software)' : ''}, ${scheme}`,
        bar,
        figure(cellStagesPerSecond / 1e6, 3),
      ];
    });
  const heading = element(
    'h2',
    {},
    `${count(cells)} cells `,
    element('span', { className: 'hint' }, 'million cell-stages a second'),
  );
  return [heading, Object.assign(table(undefined, lines), { className: 'bars' })];
}

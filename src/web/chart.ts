import './sound-locale.ts';
import UPlot from 'uplot';
import { csvRow } from '../formats/table/csv.ts';
import { logarithmicTicks } from '../render/ticks.ts';
import { themeColour } from './dom.ts';
import { figure, seriesColour } from './format.ts';
import type { Line } from './protocol.ts';
import { themeChanged } from './theme.ts';

export interface Plot {
  xLabel: string;
  yLabel: string;
  lines: Line[];
  /** Dashed lines to compare with. */
  guides?: Line[];
  /** The ends of the x axis; by default, those of the data. */
  xRange?: [number, number];
  logLog?: boolean;
}

const HEIGHT = 200;
const LOG_LOG_HEIGHT = 290;
const LOGARITHMIC = 3;
/** Room round the data on a logarithmic axis, as a factor. */
const LOG_MARGIN = 1.25;

/** A line plot that follows the theme and the width of its host. */
export class Chart {
  private readonly host: HTMLElement;
  private plot?: Plot;
  private view?: UPlot;
  /** What the view was built for; while that stays the same only its data change. */
  private shape = '';

  constructor(host: HTMLElement) {
    this.host = host;
    new ResizeObserver(() => this.draw()).observe(host);
    themeChanged.listen(() => this.draw());
  }

  show(plot: Plot): void {
    this.plot = plot;
    this.draw();
  }

  clear(): void {
    this.view?.destroy();
    this.view = undefined;
    this.plot = undefined;
    this.shape = '';
  }

  csv(): string | undefined {
    if (!this.plot) return undefined;
    const { xLabel, lines, guides = [] } = this.plot;
    const columns = joined(this.plot);
    const rows = Array.from(columns[0], (_, row) => columns.map((column) => column[row] ?? ''));
    return [[xLabel, ...[...lines, ...guides].map(({ name }) => name)], ...rows].map(csvRow).join('');
  }

  private draw(): void {
    const { plot, host } = this;
    if (!plot || host.clientWidth === 0) return;
    const options = optionsFor(plot, host.clientWidth);
    const shape = JSON.stringify(options);
    if (shape === this.shape) this.view?.setData(joined(plot));
    else {
      this.view?.destroy();
      this.view = new UPlot(options, joined(plot), host);
      this.shape = shape;
    }
  }
}

function joined({ lines, guides = [] }: Plot): UPlot.AlignedData {
  return UPlot.join(
    [...lines, ...guides].map(({ x, y }) => [x, y.map((value) => (Number.isNaN(value) ? null : value))]),
  );
}

function optionsFor(
  { xLabel, yLabel, lines, guides = [], xRange, logLog = false }: Plot,
  width: number,
): UPlot.Options {
  const font = `11px ${getComputedStyle(document.body).fontFamily}`;
  const rule = { stroke: themeColour('line'), width: 1 };
  const axis = (label: string, size: UPlot.Axis.Size, space: number): UPlot.Axis => ({
    label,
    size,
    space: logLog ? 12 : space,
    font,
    labelFont: font,
    labelSize: 16,
    gap: 3,
    stroke: themeColour('muted'),
    grid: rule,
    ticks: { ...rule, size: 4 },
    ...(logLog && {
      splits: (_, __, min, max) => logarithmicTicks([min, max], 4).marks.map(({ value }) => value),
      filter: (_, all) => all,
    }),
    values: (_, splits) => splits.map((value) => figure(value, 8)),
  });
  const logScale: UPlot.Scale = {
    distr: LOGARITHMIC,
    range: (_, min, max) => [min / LOG_MARGIN, max * LOG_MARGIN],
  };
  const series = (label: string, style: UPlot.Series): UPlot.Series => ({
    label,
    points: { show: false },
    ...style,
  });
  return {
    width,
    height: logLog ? LOG_LOG_HEIGHT : HEIGHT,
    padding: [8, 14, 0, 0],
    cursor: { show: false },
    legend: {
      live: false,
      markers: { dash: (_, k) => ['dashed', 'dotted'][k - 1 - lines.length] ?? 'solid' },
    },
    scales: {
      x: { time: false, ...(logLog ? logScale : xRange && { range: xRange }) },
      y: logLog ? logScale : {},
    },
    axes: [
      axis(xLabel, 22, 60),
      axis(yLabel, (_, labels) => 14 + 6 * Math.max(3, ...(labels ?? []).map(({ length }) => length)), 30),
    ],
    series: [
      {},
      ...lines.map(({ name, observedOf }, k) => {
        const [colour, isDots] = [seriesColour(observedOf ?? k), observedOf !== undefined];
        return series(name, {
          stroke: colour,
          width: isDots ? 0 : 1.75,
          spanGaps: logLog,
          points: { show: logLog || isDots, size: isDots ? 4 : 7, fill: colour },
        });
      }),
      ...guides.map(({ name }, k) =>
        series(name, { stroke: themeColour('muted'), width: 1, dash: k === 0 ? [6, 4] : [2, 3] }),
      ),
    ],
  };
}

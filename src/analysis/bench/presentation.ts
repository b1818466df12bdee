// A benchmark as the command line and the page show it.

import { linePlot } from '../../render/plot.ts';
import type { AccuracyRow } from './accuracy.ts';
import type { BenchmarkRow } from './benchmark.ts';

const backendLabel = ({ backend, software }: BenchmarkRow): string =>
  software ? `${backend} (software)` : backend;

/** A heading and a line for each row. The first two columns are text. */
export function benchmarkTable(rows: readonly BenchmarkRow[]): string[][] {
  const lines = rows.map((row) => {
    const millions = row.cellStagesPerSecond / 1e6;
    return [
      backendLabel(row),
      row.scheme,
      String(row.cells),
      String(row.threads ?? ''),
      millions.toFixed(millions < 100 ? 1 : 0),
      row.bytesPerCellStage?.toFixed(0) ?? '',
      String(row.dispatchesPerStage ?? ''),
      row.bandwidthShare === undefined ? '' : `${(100 * row.bandwidthShare).toFixed(0)} %`,
    ];
  });
  return [
    ['back end', 'scheme', 'cells', 'threads', 'M cell-stages/s', 'bytes', 'dispatches', 'of copy'],
    ...lines,
  ];
}

/** A sentence on each device whose bandwidth was measured. */
export function describeDevices(rows: readonly BenchmarkRow[]): string[] {
  const sentences = rows.flatMap(({ backend, adapter, software, copyBytesPerSecond }) => {
    if (copyBytesPerSecond === undefined) return [];
    const warning = software ? ' This is a software adapter: it says nothing of a real GPU.' : '';
    return `${backend}: ${adapter} copies ${(copyBytesPerSecond / 1e9).toFixed(1)} GB/s.${warning}`;
  });
  return [...new Set(sentences)];
}

/** The axes of the plot of error against time, and a line for each scheme. */
export function accuracyLines(rows: readonly AccuracyRow[]): {
  xLabel: string;
  yLabel: string;
  lines: { name: string; x: number[]; y: number[] }[];
} {
  const lines = [...new Set(rows.map(({ scheme }) => scheme))].map((name) => {
    // A run that took longer than one on a finer mesh was held up by something else.
    const own = rows
      .filter(({ scheme }) => scheme === name)
      .filter((row, index, all) => all.slice(index + 1).every(({ seconds }) => seconds > row.seconds));
    return { name, x: own.map(({ seconds }) => seconds), y: own.map(({ l1 }) => l1) };
  });
  return {
    xLabel: `seconds of stepping, on ${rows[0].backend}`,
    yLabel: `L1 error of ${rows[0].field}`,
    lines,
  };
}

export function accuracyPlot(rows: readonly AccuracyRow[], title: string): Uint8Array {
  const { lines: series, ...labels } = accuracyLines(rows);
  return linePlot({ title, ...labels, logX: true, logY: true, series });
}

/** A PNG of throughput against size. */
export function benchmarkPlot(rows: readonly BenchmarkRow[], title: string): Uint8Array {
  const nameOf = (row: BenchmarkRow): string => `${backendLabel(row)}, ${row.scheme}`;
  const series = [...new Set(rows.map(nameOf))].map((name) => {
    const own = rows.filter((row) => nameOf(row) === name).sort((a, b) => a.cells - b.cells);
    return { name, x: own.map(({ cells }) => cells), y: own.map((row) => row.cellStagesPerSecond / 1e6) };
  });
  return linePlot({
    title,
    xLabel: 'cells',
    yLabel: 'million cell-stages a second',
    logX: true,
    logY: true,
    series,
  });
}

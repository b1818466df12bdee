import type { Setup } from '../case/setup.ts';
import { csvRow } from '../formats/table/csv.ts';
import type { Sample } from './run.ts';

export const SERIES_FILES = ['probes.csv', 'discharge.csv'];

/** The time series of a run. A row holds the time, each probe's fields, and what each boundary has let in. */
export class TimeSeries {
  readonly rows: number[][] = [];
  /** The fields that probes record. */
  readonly fields: string[];
  private readonly probes: string[];
  /** The indices of the quantities that are conserved. */
  private readonly quantities: number[];
  private readonly probeColumns: string[];
  private readonly boundaryColumns: string[];

  constructor({ probes, problem: { model, mesh } }: Setup, saved: Float64Array = new Float64Array()) {
    this.probes = [...probes.keys()];
    this.fields = probes.size > 0 ? model.fields.filter(({ shown }) => !shown).map(({ name }) => name) : [];
    this.quantities = model.conserved.flatMap((name, i) => (model.unbudgeted?.includes(name) ? [] : i));
    this.probeColumns = this.probes.flatMap((probe) => this.fields.map((field) => `${probe}.${field}`));
    this.boundaryColumns = mesh.boundaries.flatMap(({ name }) =>
      this.quantities.map((i) => `${name}.${model.conserved[i]}`),
    );
    const width = 1 + this.probeColumns.length + this.boundaryColumns.length;
    for (let at = 0; at < saved.length; at += width)
      this.rows.push(Array.from(saved.subarray(at, at + width)));
  }

  /** Adds a row, unless there is one for that time already. */
  add({ time, probes, totals }: Sample): void {
    if (this.rows.at(-1)?.[0] === time) return;
    this.rows.push([
      time,
      ...this.probes.flatMap((probe) => this.fields.map((field) => probes[probe][field])),
      ...totals.boundaries.flatMap((entered) => this.quantities.map((i) => entered[i])),
    ]);
  }

  /** By file: its lines from row `first` on, after its header if that is row 0. A file without columns is left out. */
  csv(first: number): Map<string, string> {
    const split = 1 + this.probeColumns.length;
    const rows = this.rows.slice(first);
    const discharge = rows.map((row, i) => {
      const before = this.rows[first + i - 1];
      const rate = (column: number): number =>
        before ? (row[column] - before[column]) / (row[0] - before[0]) : 0;
      return [row[0], ...row.slice(split).flatMap((total, k) => [rate(split + k), total])];
    });
    const tables = [
      { columns: this.probeColumns, lines: rows.map((row) => row.slice(0, split)) },
      {
        columns: this.boundaryColumns.flatMap((name) => [`${name}.rate`, `${name}.total`]),
        lines: discharge,
      },
    ];
    return new Map(
      tables.flatMap(({ columns, lines }, i): [string, string][] => {
        const header = first === 0 ? csvRow(['time', ...columns]) : '';
        return columns.length > 0 ? [[SERIES_FILES[i], header + lines.map(csvRow).join('')]] : [];
      }),
    );
  }

  /** One line for each probe. */
  plotted(field: string): { name: string; x: number[]; y: number[] }[] {
    const x = this.rows.map(([time]) => time);
    return this.probes.map((name, index) => {
      const column = 1 + index * this.fields.length + this.fields.indexOf(field);
      return { name, x, y: this.rows.map((row) => row[column]) };
    });
  }
}

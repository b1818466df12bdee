import type { Setup } from '../case/setup.ts';
import { csvRow } from '../formats/table/csv.ts';
import type { Boundary, Mesh } from '../mesh/mesh.ts';
import { midpoint, nextSide, scaledNormal } from '../mesh/sides.ts';
import { isDry } from './findings.ts';
import type { Sample } from './run.ts';

export const SERIES_FILES = ['probes.csv', 'discharge.csv', 'sections.csv', 'forces.csv'];

export interface Line {
  name: string;
  x: number[];
  y: number[];
  /** For measurements: the index of the line that they go with. */
  observedOf?: number;
}

function isBody(mesh: Mesh, { first, count }: Boundary): boolean {
  const sides = [...mesh.boundarySides.subarray(first, first + count)];
  const starts = new Set(sides.map((side) => mesh.corners[side]));
  const enclosed = sides.reduce(
    (sum, side) => sum + midpoint(mesh, side, 0) * scaledNormal(mesh, side, 0),
    0,
  );
  return enclosed < 0 && sides.every((side) => starts.has(mesh.corners[nextSide(mesh, side)]));
}

/**
 * The time series of a run. A row holds the time, each probe's fields, what each boundary has let in, the rate and
 * the total of each section, and for a flow the force on each boundary.
 */
export class TimeSeries {
  rows: number[][] = [];
  /** The fields that probes record. */
  readonly fields: string[];
  /** The quantities that are conserved, by their indices. */
  readonly quantities: Map<number, string>;
  private readonly setup: Setup;
  private readonly probes: string[];
  private readonly probeColumns: string[];
  private readonly boundaryColumns: string[];
  private readonly sectionColumns: string[];
  private readonly forceColumns: string[];

  constructor(setup: Setup, saved: Float64Array = new Float64Array()) {
    const { probes, problem } = setup;
    const { model, mesh, sections } = problem;
    this.setup = setup;
    this.probes = [...probes.keys()];
    this.fields = probes.size > 0 ? model.fields.filter(({ shown }) => !shown).map(({ name }) => name) : [];
    this.quantities = new Map(
      [...model.conserved.entries()].filter(([, name]) => !model.unbudgeted?.includes(name)),
    );
    const columnsOf = (names: string[], parts: Iterable<string>): string[] =>
      names.flatMap((name) => [...parts].map((part) => `${name}.${part}`));
    const quantities = [...this.quantities.values()];
    this.probeColumns = columnsOf(this.probes, this.fields);
    this.boundaryColumns = columnsOf(
      mesh.boundaries.map(({ name }) => name),
      quantities,
    );
    this.sectionColumns = columnsOf(columnsOf(sections?.names ?? [], quantities), ['rate', 'total']);
    this.forceColumns = columnsOf(model.flow ? mesh.boundaries.map(({ name }) => name) : [], ['fx', 'fy']);
    const width = this.columns.length;
    for (let at = 0; at < saved.length; at += width)
      this.rows.push(Array.from(saved.subarray(at, at + width)));
  }

  /** The names of a row's numbers. */
  get columns(): string[] {
    const kinds = {
      probe: this.probeColumns,
      boundary: this.boundaryColumns,
      section: this.sectionColumns,
      force: this.forceColumns,
    };
    return [
      'time',
      ...Object.entries(kinds).flatMap(([kind, names]) => names.map((name) => `${kind} ${name}`)),
    ];
  }

  /** Takes the rows of another series of the case in place of its own. What that one did not record is NaN. */
  adopt({ columns, rows }: Pick<TimeSeries, 'columns' | 'rows'>): void {
    const places = this.columns.map((name) => columns.indexOf(name));
    const fits = places.length === columns.length && places.every((place, index) => place === index);
    this.rows = fits ? [...rows] : rows.map((row) => places.map((place) => row[place] ?? Number.NaN));
  }

  /** Adds a row, unless there is one for that time already. */
  add({ time, probes, totals }: Sample): void {
    if (this.rows.at(-1)?.[0] === time) return;
    const quantities = [...this.quantities.keys()];
    this.rows.push([
      time,
      ...this.probes.flatMap((probe) => this.fields.map((field) => probes[probe][field])),
      ...totals.boundaries.flatMap((entered) => quantities.map((i) => entered[i])),
      ...(totals.sections ?? []).flatMap(({ rate, total }) => quantities.flatMap((i) => [rate[i], total[i]])),
      ...(totals.forces ?? []).flat(),
    ]);
  }

  /** By file: its lines from row `first` on, after its header if that is row 0. A file without columns is left out. */
  csv(first: number): Map<string, string> {
    const split = 1 + this.probeColumns.length;
    const end = split + this.boundaryColumns.length;
    const forces = end + this.sectionColumns.length;
    const rows = this.rows.slice(first);
    const discharge = rows.map((row, i) => {
      const before = this.rows[first + i - 1];
      const rate = (column: number): number =>
        before ? (row[column] - before[column]) / (row[0] - before[0]) : 0;
      return [row[0], ...row.slice(split, end).flatMap((total, k) => [rate(split + k), total])];
    });
    const mayBeDry = this.setup.problem.model.wetDepth === undefined ? [] : this.probes;
    const tables = [
      {
        columns: [...this.probeColumns, ...mayBeDry.map((probe) => `${probe}.dry`)],
        lines: rows.map((row) => [
          ...row.slice(0, split),
          ...mayBeDry.map((_, probe) => Number(this.isDryIn(row, probe))),
        ]),
      },
      {
        columns: this.boundaryColumns.flatMap((name) => [`${name}.rate`, `${name}.total`]),
        lines: discharge,
      },
      { columns: this.sectionColumns, lines: rows.map((row) => [row[0], ...row.slice(end, forces)]) },
      // There is no force before the first step.
      {
        columns: this.forceColumns,
        lines: rows.filter(([time]) => time > 0).map((row) => [row[0], ...row.slice(forces)]),
      },
    ];
    return new Map(
      tables.flatMap(({ columns, lines }, i): [string, string][] => {
        const header = first === 0 ? csvRow(['time', ...columns]) : '';
        return columns.length > 0 ? [[SERIES_FILES[i], header + lines.map(csvRow).join('')]] : [];
      }),
    );
  }

  /** One line for each probe, with a gap where it is dry and the field then means nothing; and then the observations so far. */
  plotted(field: string): Line[] {
    const { observations, problem } = this.setup;
    const x = this.rows.map(([time]) => time);
    const needsWater = problem.model.fields.find(({ name }) => name === field)?.needsWater;
    const computed = this.probes.map((name, probe) => {
      const y = this.rows.map((row) =>
        needsWater && this.isDryIn(row, probe) ? Number.NaN : this.valueIn(row, probe, field),
      );
      return { name: y.length > 0 && y.every(Number.isNaN) ? `${name} (dry)` : name, x, y };
    });
    const observed = observations.series
      .filter((each) => each.field.name === field)
      .map(({ probe, times, values }) => {
        const count = times.filter((time) => time <= (x.at(-1) ?? 0)).length;
        const [when, seen] = [times, values].map((list) => [...list.subarray(0, count)]);
        return { name: `${probe}, observed`, x: when, y: seen, observedOf: this.probes.indexOf(probe) };
      });
    return [...computed, ...observed];
  }

  /** One line for each section, of the rate of a quantity. */
  flows(quantity: string): Line[] {
    const start =
      1 +
      this.probeColumns.length +
      this.boundaryColumns.length +
      2 * [...this.quantities.values()].indexOf(quantity);
    // Nothing has passed before the first step.
    const rows = this.rows.filter(([time]) => time > 0);
    return (this.setup.problem.sections?.names ?? []).map((name, section) => ({
      name,
      x: rows.map(([time]) => time),
      y: rows.map((row) => row[start + 2 * section * this.quantities.size]),
    }));
  }

  /** Two lines, drag and lift, for each body: a boundary that closes on itself round a hole. */
  forces(): Line[] {
    const { mesh } = this.setup.problem;
    const start = this.columns.length - this.forceColumns.length;
    const rows = this.rows.filter(([time]) => time > 0);
    return this.forceColumns.flatMap((name, column) =>
      isBody(mesh, mesh.boundaries[column >> 1])
        ? { name, x: rows.map(([time]) => time), y: rows.map((row) => row[start + column]) }
        : [],
    );
  }

  private valueIn(row: number[], probe: number, field: string): number {
    return row[1 + probe * this.fields.length + this.fields.indexOf(field)];
  }

  private isDryIn(row: number[], probe: number): boolean {
    return isDry(this.setup.problem.model, this.valueIn(row, probe, 'h')) === true;
  }
}

import { InputError } from '../../errors.ts';
import { List } from '../../lists.ts';
import { MAX_COLUMNS } from '../io/limits.ts';
import { decodeText, quote } from '../io/text.ts';
import { type Cell, type Convention, isMissing, OPPOSITES, parseCell } from './table-cells.ts';
import { findHeader } from './table-header.ts';
import { detectDelimiter, rowsOf, sampleRows } from './table-rows.ts';

export interface Column {
  /** As the header spells it; "1", "2" and so on where it gives none. */
  name: string;
  named: boolean;
  /** From the name's brackets or a row of units; "" if neither gives one. */
  unit: string;
  /** Undefined for a column that holds only text. */
  kind?: Cell['kind'];
  /** NaN in empty cells. Dates are in seconds since 1970. */
  values: Float64Array;
  /** By row, for a column that has text in it. */
  texts?: string[];
  /** Whether its dates give their time zone. */
  hasZone?: boolean;
  /** Why the column cannot be used. It matters only to a caller who wants this column. */
  problem?: string;
}

export interface Table {
  file: string;
  columns: Column[];
  /** By row: its line in the file. */
  lines: Uint32Array;
}

/** Gathers a column, and settles at its end what its ambiguous cells mean. */
class ColumnReader {
  /** The conventions that some cell proves, and the place of the first. */
  readonly proofs = new Map<Convention, string>();
  private readonly values = new List(Float64Array);
  private readonly doubts = new Map<Convention, { place: string; rowsAndValues: List<Float64Array> }>();
  private kind: Column['kind'];
  private problem: string | undefined;
  private texts: string[] | undefined;
  private hasZone: boolean | undefined;

  add(text: string, line: number): void {
    const cell = parseCell(text);
    this.kind ??= cell?.kind;
    this.hasZone ||= cell?.hasZone;
    if (!cell && text !== '')
      this.texts ??= Array.from(this.values.view(), (value) => (Number.isNaN(value) ? '' : `${value}`));
    this.texts?.push(text);
    if (cell ? cell.kind !== this.kind : !isMissing(text)) {
      this.problem ??= `line ${line}: ${quote(text)} is not a ${this.kind === 'date' ? 'date like 2024-01-31 12:00' : 'number'}. Correct it, or remove the row.`;
    }
    if (cell?.convention && cell.otherwise === undefined) {
      if (!this.proofs.has(cell.convention)) this.proofs.set(cell.convention, `line ${line}: ${quote(text)}`);
    } else if (cell?.convention && cell.otherwise !== undefined) {
      const doubt = this.doubts.get(cell.convention) ?? {
        place: `line ${line}: ${quote(text)}`,
        rowsAndValues: new List(Float64Array),
      };
      this.doubts.set(cell.convention, doubt);
      doubt.rowsAndValues.push(this.values.length);
      doubt.rowsAndValues.push(cell.otherwise);
    }
    this.values.push(cell?.value ?? Number.NaN);
  }

  /** `usual` is the decimal mark of the rest of the file, if it is known. */
  finish(usual: Convention | undefined, dayFirst?: boolean): Omit<Column, 'name' | 'named' | 'unit'> {
    const values = this.values.copy();
    if (dayFirst !== undefined) {
      const order = dayFirst ? 'day first' : 'month first';
      this.problem ??= this.proofs
        .get(OPPOSITES[order])
        ?.concat(` gives the ${OPPOSITES[order]}. Correct it, or "dayFirst".`);
      this.proofs.set(order, '');
    }
    for (const [convention, { place, rowsAndValues }] of this.doubts) {
      const [agrees, differs] = [this.proofs.has(convention), this.proofs.has(OPPOSITES[convention])];
      if (differs && !agrees) {
        const pairs = rowsAndValues.view();
        for (let i = 0; i < pairs.length; i += 2) values[pairs[i]] = pairs[i + 1];
      } else if (differs || !(agrees || convention === usual)) {
        this.problem ??=
          convention === 'day first'
            ? `${place} may give the day or the month first. Add "dayFirst": true or false, or write dates as 2024-01-31.`
            : `${place} is ambiguous: "${convention}" may mark decimals or thousands. Write numbers as 1234.5, with commas between columns.`;
      }
    }
    return { kind: this.kind, values, problem: this.problem, texts: this.texts, hasZone: this.hasZone };
  }
}

/** A table of numbers as people save it: any usual delimiter and decimal mark, with or without a header. */
export function readTable(bytes: Uint8Array, name: string, dayFirst?: boolean): Table {
  const text = decodeText(bytes, name);
  const delimiter = detectDelimiter(text);
  const sample = sampleRows(text, delimiter);
  const { names, units, lastLine } = findHeader(sample);
  const data = sample.filter((row) => row.line > lastLine && !row.comment);
  if (data.length === 0) {
    const last = sample.at(-1);
    const example = last ? ` (line ${last.line} is ${quote(last.cells.join(delimiter))})` : '';
    throw new InputError(
      `${name}: no row holds two or more numbers or dates${example}. Write rows such as "0, 1.5" or "2024-01-31 12:00, 1.5" under a header.`,
    );
  }
  const width = names?.length ?? data[0].cells.length;
  if (width > MAX_COLUMNS)
    throw new InputError(`${name}: there are ${width} columns, and the limit is ${MAX_COLUMNS}.`);
  const readers = Array.from({ length: width }, () => new ColumnReader());
  const lines = new List(Uint32Array);
  let footer: string | undefined;
  for (const { line, cells, comment, width: given } of rowsOf(text, delimiter)) {
    if (comment || line <= lastLine || cells.every((cell, index) => cell === names?.[index])) continue;
    if (!/\d/.test(cells[0]) && !cells.slice(0, 2).every(isMissing) && !cells.some(parseCell)) {
      footer ??= `${name}, line ${line}: ${quote(cells.join(delimiter))} interrupts the numbers. Remove it, or start it with #.`;
      continue;
    }
    if (footer) throw new InputError(footer);
    if (cells.length > width || given < width) {
      const hint =
        given > width && delimiter === ',' ? ' If commas mark decimals, write points instead.' : '';
      throw new InputError(
        `${name}, line ${line}: expected ${width} columns, but found ${given} in ${quote(cells.join(delimiter))}.${hint}`,
      );
    }
    for (let k = 0; k < width; k++) readers[k].add(cells[k] ?? '', line);
    lines.push(line);
  }

  const marks = (['.', ','] as const).filter((mark) => readers.some((reader) => reader.proofs.has(mark)));
  const usual =
    marks.length === 0 ? (delimiter === ';' ? ',' : '.') : marks.length === 1 ? marks[0] : undefined;
  const columns = readers.map((reader, k) => ({
    name: names?.[k] || `${k + 1}`,
    named: Boolean(names?.[k]),
    unit: (/[([](.*)[)\]]/.exec(names?.[k].slice(0, 200) ?? '')?.[1] ?? units?.[k] ?? '')
      .replace(/[()[\]]/g, '')
      .trim(),
    ...reader.finish(usual, dayFirst),
  }));
  return { file: name, columns, lines: lines.copy() };
}

/** A column's values, unless it has a cell that cannot be read. */
export function usable(table: Table, column: Column): Float64Array {
  if (column.problem) throw new InputError(`${table.file}, ${column.problem}`);
  return column.values;
}

export function listNames(columns: Column[]): string {
  return columns.map((column) => quote(column.name)).join(', ');
}

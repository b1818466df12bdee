import Papa from 'papaparse';
import { MAX_COLUMNS } from '../io/limits.ts';
import { isMissing, parseCell } from './table-cells.ts';

export interface Row {
  line: number;
  /** Trimmed, and without the empty ones at the end. */
  cells: string[];
  /** The number of cells, with the empty ones at the end. */
  width: number;
  comment: boolean;
}

/** Stands for any run of spaces and tabs. */
const BLANKS = ' ';
const DELIMITERS = ['\t', ';', '|', ',', BLANKS];
/** A spreadsheet's errors, such as #N/A and #DIV/0!, start as comments do. */
const COMMENT = /^\s*"?(?:#(?!N\/A|[A-Z/0]+[!?]|#{3,}[,;\t])|%|!|\/\/)+/i;
const MAX_ROW_LENGTH = 100 * MAX_COLUMNS;

/** How many rows at the top decide the delimiter and hold the header. */
const SAMPLE_ROWS = 300;

function splitOnBlanks(text: string): string[] {
  const cells: string[] = [];
  for (const [word, quoted] of text.matchAll(/"([^"]*)"|[^ \t]+/g)) {
    if (word === '#') break;
    const last = cells.at(-1) ?? '';
    // A unit belongs to the name before it, and a time of day to its date.
    const isUnit = /^[([]/.test(word) && /^[a-z]/i.test(last) && !/[)\]]$/.test(last);
    const isZone = last.includes(':') && /^[A-Z]{3,4}$/.test(word) && !text.includes('\t');
    const isTime = (/^(\d+:|[ap]m$)/i.test(word) || isZone) && parseCell(`${last} ${word}`) !== undefined;
    if (isUnit || isTime) cells[cells.length - 1] += ` ${word}`;
    else cells.push(quoted ?? word);
  }
  return cells;
}

function split(text: string, delimiter: string): string[] {
  let cells: string[];
  if (delimiter === BLANKS) cells = splitOnBlanks(text);
  else if (!text.includes('"')) cells = text.split(delimiter);
  else
    cells =
      Papa.parse<string[]>(text.replace(/(^|[,;|\t]) +"/g, '$1"'), { delimiter, newline: '\n' }).data[0] ??
      [];
  return cells.map((cell) => cell.trim());
}

/** The rows that are not empty. Each line is parsed alone, so that a stray quote in a title harms no other. */
export function* rowsOf(text: string, delimiter: string): Generator<Row> {
  const lineEnd = (from: number): number => (text.indexOf('\n', from) + 1 || text.length + 1) - 1;
  for (let start = 0, line = 1; start < text.length; line++) {
    let content = text.slice(start, lineEnd(start));
    const first = line;
    if (content.includes('"') && /(^|[,;\t])"[^",;\t][^"]*$/.test(content)) {
      // A quoted cell goes on, if a quote soon closes it.
      const rest = /^[^"]*[^",;\t\n]"([,;\t].*)?$/m.exec(
        text.slice(start + content.length, start + content.length + 1000),
      );
      if (rest?.index === 0) {
        content += rest[0];
        line += rest[0].split('\n').length - 1;
      }
    }
    start += content.length + 1;
    const comment = COMMENT.test(content);
    const cells =
      content.length > MAX_ROW_LENGTH
        ? [content]
        : split(comment ? content.replace(COMMENT, '') : content, delimiter);
    const width = cells.length;
    while (cells.at(-1) === '') cells.pop();
    if (cells.length > 0) yield { line: first, cells, width, comment };
  }
}

export function sampleRows(text: string, delimiter: string): Row[] {
  const sample: Row[] = [];
  for (const row of rowsOf(text.slice(0, 1_000_000), delimiter)) if (sample.push(row) === SAMPLE_ROWS) break;
  return sample;
}

export function countValues(row: Row): number {
  return row.cells.filter(parseCell).length;
}

/** Tabs that align columns come in runs of any length, where those around an empty cell keep the width. */
function tabsOnlyAlign(rows: Row[]): boolean {
  const widths = new Set(rows.map((row) => row.cells.length));
  const filled = new Set(rows.map((row) => row.cells.filter(Boolean).length));
  return widths.size > 1 && filled.size === 1;
}

/** The delimiter that turns the largest share of cells into values. */
export function detectDelimiter(text: string): string {
  const declared = /^"?sep=([,;|\t])/i.exec(text);
  if (declared) return declared[1];
  const scores = DELIMITERS.map((delimiter) => {
    const rows = sampleRows(text, delimiter).filter((row) => !row.comment && countValues(row) >= 2);
    if (delimiter === '\t' && tabsOnlyAlign(rows)) return 0;
    return rows.reduce(
      (sum, row) => sum + countValues(row) / row.cells.filter((cell) => !isMissing(cell)).length,
      0,
    );
  });
  const best = Math.max(...scores);
  return (
    DELIMITERS.find((delimiter, index) => scores[index] === best && (best > 0 || text.includes(delimiter))) ??
    ','
  );
}

// Results go to stdout; notes, errors and progress go to stderr.

/** Names come from users' files, and must not be able to steer the terminal. */
function harmless(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '?');
}

export function print(...paragraphs: (string | false | undefined)[]): void {
  process.stdout.write(`${harmless(paragraphs.filter(Boolean).join('\n\n'))}\n`);
}

export function toJson(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

export function printJson(value: object): void {
  process.stdout.write(toJson(value));
}

const CLEAR_LINE = '\r\x1b[K';
let barIsShown = false;

export function clearProgress(): void {
  if (barIsShown) process.stderr.write(CLEAR_LINE);
  barIsShown = false;
}

export function tell(message: string): void {
  clearProgress();
  process.stderr.write(`${harmless(message)}\n`);
}

const told = new Set<string>();

/** Each note is told once. */
export function tellNotes(notes: readonly string[] = []): void {
  for (const note of notes) {
    if (!told.has(note)) tell(`note: ${note}`);
    told.add(note);
  }
}

/** Aligned columns. The first `textColumns` are set left, and the rest, which hold numbers, right. */
export function table(rows: readonly (readonly string[])[], textColumns = 1): string {
  const widths: number[] = [];
  for (const row of rows)
    for (const [i, cell] of row.entries()) widths[i] = Math.max(widths[i] ?? 0, cell.length);
  const align = (cell: string, i: number): string =>
    i < textColumns ? cell.padEnd(widths[i]) : cell.padStart(widths[i]);
  return rows.map((row) => row.map(align).join('  ').trimEnd()).join('\n');
}

/** A number to so many significant digits. */
export function figure(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e8) ? rounded.toExponential() : String(rounded);
}

/** An error as papers print it: 1.08e-03. */
export function scientific(value: number | undefined): string {
  return value?.toExponential(2).replace(/e([-+])(\d)$/, 'e$10$2') ?? '';
}

export function duration(seconds: number): string {
  if (seconds < 9.5) return `${figure(seconds, 2)} s`;
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
}

const BAR_WIDTH = 24;
const REDRAW_MS = 100;

/** Gives a function that shows how far a task has come. It draws only on a terminal. */
export function progressBar(startsAt = 0): (fraction: number, detail: string) => void {
  const began = performance.now();
  let drawn = began;
  return (fraction, detail) => {
    const now = performance.now();
    if (!process.stderr.isTTY || now - drawn < REDRAW_MS) return;
    drawn = now;
    const left = (((now - began) / 1000) * (1 - fraction)) / (fraction - startsAt);
    const bar = '█'.repeat(Math.round(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, '░');
    const estimate = Number.isFinite(left) ? `${duration(Math.ceil(left))} left` : '';
    const line = `${bar} ${`${Math.floor(100 * fraction)}`.padStart(3)} %  ${estimate.padEnd(16)}  ${harmless(detail)}`;
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    barIsShown = true;
  };
}

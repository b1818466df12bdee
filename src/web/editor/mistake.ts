import { firstLine } from '../format.ts';
import type { CaseText } from '../link.ts';

export interface Mistake {
  message: string;
  line?: number;
  /** The stretch of the text that it is about. */
  span?: { from: number; to: number };
}

/** Finds the place that an error's message names. */
export function mistakeOf(error: Error, { name, text: whole }: CaseText): Mistake {
  const text = whole.replaceAll('\r\n', '\n');
  const message = firstLine(error.message);
  const found = message.startsWith(`${name}:`) && /^(\d+):(\d+): (.*)/.exec(message.slice(name.length + 1));
  if (!found) return { message };
  const line = Number(found[1]);
  const start = text
    .split('\n', line - 1)
    .reduce((sum, { length }) => sum + length + 1, Number(found[2]) - 1);
  // The place is that of a key. A mistake in its formula also has a column within the quotes.
  const within = /^\S+, column (\d+):/.exec(found[3]);
  const toFormula = /^("[^"]*"\s*:\s*)?"/.exec(text.slice(start));
  const from = Math.min(
    text.length,
    start + (within && toFormula ? toFormula[0].length + Number(within[1]) - 1 : 0),
  );
  const word = (within ? /^(\w+|.)/ : /^("[^"\n]*"|\w+|.)/).exec(text.slice(from))?.[0] ?? '';
  return { line, span: { from, to: from + word.length }, message: found[3] };
}

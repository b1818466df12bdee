const MAX_NUMBER_LENGTH = 400;
/** The powers that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** A number as C or Fortran writes it (1.5e3, 1.5D+03, 1.5+103, nan, inf), or undefined. */
export function parseNumber(word: string): number | undefined {
  if (word.length > MAX_NUMBER_LENGTH) return undefined;
  if (/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(word)) return Number(word);
  const fortran =
    /^([-+]?(?:\d+(?:\.\d*)?|\.\d+))d([-+]?\d+)$/i.exec(word) ?? /^([-+]?\d?\.\d+)([-+]\d{3})$/.exec(word);
  if (fortran) return Number(`${fortran[1]}e${fortran[2]}`);
  if (/^[-+]?nan(\(\w*\))?$/i.test(word)) return Number.NaN;
  if (/^[-+]?inf(inity)?$/i.test(word)) return word[0] === '-' ? -Infinity : Infinity;
  return undefined;
}

/** a b − fl(a b), exactly (Dekker 1971). */
function productError(a: number, b: number): number {
  const aHigh = 134217729 * a - (134217729 * a - a);
  const bHigh = 134217729 * b - (134217729 * b - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** The double nearest to (head · 10^tailDigits + tail) / 10^decimals, or NaN where this short cut cannot tell. */
export function roundDecimal(head: number, tail: number, tailDigits: number, decimals: number): number {
  if (!(Math.abs(decimals) < POWERS_OF_TEN.length)) return Number.NaN;
  const power = POWERS_OF_TEN[Math.abs(decimals)];
  // One operation on exact operands is correctly rounded.
  if (tailDigits === 0) return decimals < 0 ? head * power : head / power;
  if (tailDigits > 8 || decimals < 0) return Number.NaN;
  const high = head * POWERS_OF_TEN[tailDigits];
  const low = productError(head, POWERS_OF_TEN[tailDigits]) + tail;
  const quotient = high / power;
  const correction = (high - quotient * power - productError(quotient, power) + low) / power;
  // The correction is good to two roundings, which matter only next to a tie.
  const rounded = quotient + correction * (1 + 1e-12);
  return rounded === quotient + correction * (1 - 1e-12) ? rounded : Number.NaN;
}

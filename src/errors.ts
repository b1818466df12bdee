import { closest, distance } from 'fastest-levenshtein';

/** A mistake in a case, mesh or data file. The message names the file, the place and the fix. */
export class InputError extends Error {
  override name = 'InputError';
}

/** A run that could not go on: a blow-up, a missing or lost device, a full disk. */
export class RunError extends Error {
  override name = 'RunError';
}

/** The sentence that follows "unknown name": the nearest valid name if one is near, else all of them. */
export function suggest(name: string, valid: readonly string[]): string {
  if (valid.length === 0) return 'There are none to choose from.';
  const typed = name.slice(0, 100).toLowerCase();
  const lowered = valid.map((candidate) => candidate.toLowerCase());
  const nearest = closest(typed, lowered);
  if (distance(typed, nearest) <= Math.max(2, typed.length / 3) && typed.length > 1) {
    return `Did you mean "${valid[lowered.indexOf(nearest)]}"?`;
  }
  return `Choose from: ${valid.join(', ')}.`;
}

/** A point as messages show it, with enough digits to find it at a map offset. */
export function formatPoint(x: number, y: number): string {
  return `(${Number(x.toPrecision(9))}, ${Number(y.toPrecision(9))})`;
}

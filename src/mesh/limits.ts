import { InputError } from '../errors.ts';

/** The largest mesh that is read or made. It takes about 4 GB before any solution is stored. */
export const MAX_CELLS = 50_000_000;

let watcher: ((count: number) => void) | undefined;

/** `watch` hears the size of every mesh before it is made, and may throw to stop it. */
export function watchCellCounts(watch: (count: number) => void): void {
  watcher = watch;
}

/** Refuses a mesh that is too large before its arrays are allocated. */
export function checkCellCount(count: number, cause: string, fix: string): void {
  if (count <= MAX_CELLS) {
    watcher?.(count);
    return;
  }
  const shown = (cells: number) => (cells < 1e15 ? Math.round(cells).toLocaleString('en') : 'over 10^15');
  throw new InputError(`${cause} would give ${shown(count)} cells; the limit is ${shown(MAX_CELLS)}. ${fix}`);
}

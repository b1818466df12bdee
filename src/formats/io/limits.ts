import { InputError } from '../../errors.ts';
import { MAX_CELLS } from '../../mesh/limits.ts';

/** The largest file that is read, before or after it is inflated. */
export const MAX_FILE_BYTES = 2_000_000_000;
/** The largest file that is held as one string: a case, a table or a PVD index. */
export const MAX_TEXT_BYTES = 250_000_000;
export const MAX_POINTS = 3 * MAX_CELLS;
export const MAX_GRID_VALUES = 200_000_000;
export const MAX_POLYGON_CORNERS = 1000;
/** The most columns in a table, and the most components in an array. */
export const MAX_COLUMNS = 1000;

/** Meshes shrink up to about twentyfold; only a file made to exhaust memory passes a hundredfold. */
export function maxInflatedBytes(compressedBytes: number): number {
  return Math.min(MAX_FILE_BYTES, 8_000_000 + 100 * compressedBytes);
}

export function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / 1e6)} MB`;
}

/** To be called before a file is loaded, where its size can be known. */
export function checkFileSize(bytes: number, name: string, limit: number = MAX_FILE_BYTES): void {
  if (bytes <= limit) return;
  throw new InputError(
    `${name}: the file has ${megabytes(bytes)}, and the limit is ${megabytes(limit)}. Use a coarser or smaller one.`,
  );
}

import { withShippedFiles } from '../../case/built-in.ts';
import { type CaseFile, parseCase } from '../../case/case-file.ts';
import { InputError } from '../../errors.ts';
import type { ReadFile } from '../../formats/io/files.ts';
import { watchCellCounts } from '../../mesh/limits.ts';
import type { Order } from '../protocol.ts';
import { reportProgress } from './news.ts';

class TooLarge extends Error {
  override name = 'TooLarge';
}

/** A browser gives files without their folders, so they are found by name alone. */
export function readGiven(files: File[]): ReadFile {
  const shipped = withShippedFiles(async (path) => {
    throw new InputError(`The file "${path}" is needed. Drop it on the page, or choose it with "Open".`);
  });
  return async (path) => {
    const file = files.find(({ name }) => name === path.split('/').at(-1));
    if (!file) return shipped(path);
    const bytes = await file.arrayBuffer().catch(() => {
      throw new InputError(`"${file.name}" has changed since it was opened. Drop it on the page again.`);
    });
    return new Uint8Array(bytes);
  };
}

export function caseOf({ source, mostCells = Number.POSITIVE_INFINITY }: Order): CaseFile {
  watchCellCounts((count) => {
    const cells = `${Math.round(count).toLocaleString('en')} cells`;
    if (count > mostCells) throw new TooLarge(cells);
    reportProgress(`Preparing ${cells}`);
  });
  return parseCase(source.text, source.name, readGiven(source.files));
}

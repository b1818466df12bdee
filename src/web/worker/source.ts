import { withShippedFiles } from '../../case/built-in.ts';
import { type CaseFile, parseCase } from '../../case/case-file.ts';
import { InputError } from '../../errors.ts';
import type { ReadFile } from '../../formats/io/files.ts';
import { watchCellCounts } from '../../mesh/limits.ts';
import { readerOf } from '../given-files.ts';
import type { Order } from '../protocol.ts';
import { reportProgress } from './news.ts';

class TooLarge extends Error {
  override name = 'TooLarge';
}

export function readGiven(files: File[]): ReadFile {
  const missing: ReadFile = async (path) => {
    throw new InputError(`The file "${path}" is needed. Drop it on the page, or choose it with "Open".`);
  };
  return readerOf(files, withShippedFiles(missing));
}

export function caseOf({ source, mostCells = Number.POSITIVE_INFINITY }: Order): CaseFile {
  watchCellCounts((count) => {
    const cells = `${Math.round(count).toLocaleString('en')} cells`;
    if (count > mostCells) throw new TooLarge(cells);
    reportProgress(`Preparing ${cells}`);
  });
  return parseCase(source.text, source.name, readGiven(source.files));
}

import { InputError } from '../../errors.ts';

/** Gives the bytes of a file, and throws an InputError if there is none. */
export interface ReadFile {
  (path: string): Promise<Uint8Array>;
  /** The names in a folder, where that can be known. The folder is "" or ends with a slash. */
  list?(folder: string): string[];
}

/** The path of a file that the file at `path` refers to as `name`. */
export function siblingPath(path: string, name: string): string {
  const portable = name.replaceAll('\\', '/');
  if (/^(\/|[a-z]:\/)/i.test(portable)) return portable;
  const folder = path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  return folder + portable.replace(/^(\.\/)+/, '');
}

/** The file of the same name with another extension, if there is one. */
export async function readSidecar(
  path: string,
  extension: string,
  readFile: ReadFile,
): Promise<Uint8Array | undefined> {
  const [, stem, own = ''] = /^(.*?)(\.[^./\\]*?)?(\.gz)?$/is.exec(path) ?? [];
  const name = `${stem}.${/^\.[A-Z]+$/.test(own) ? extension.toUpperCase() : extension}`;
  const folder = siblingPath(name, '');
  const listed = readFile.list?.(folder) ?? [];
  const isThere = listed.includes(name.slice(folder.length));
  if (listed.length > 0 && !isThere) return undefined;
  // A program's own `readFile` may fail in any way on a file that it has never heard of.
  try {
    return await readFile(name);
  } catch (error) {
    if (isThere) throw error;
    return undefined;
  }
}

/** The files that a path with * in its last part stands for, in natural order. Any other path stands for itself. */
export function expandPath(path: string, readFile: ReadFile): string[] {
  if (!path.includes('*')) return [path];
  const folder = siblingPath(path, '');
  if (folder.includes('*'))
    throw new InputError(`${path}: a * may stand in the name of a file, but not of a folder.`);
  if (!readFile.list)
    throw new InputError(`${path}: folders cannot be listed here. Name each file, in a list.`);
  const pieces = path.slice(folder.length).split('*');
  const matches = readFile.list(folder).filter((name) => !name.startsWith('.') && fitsPattern(name, pieces));
  if (matches.length === 0)
    throw new InputError(
      `${path}: no file has such a name. Check the path; in the page, drop the whole folder.`,
    );
  return matches.sort(new Intl.Collator('en', { numeric: true }).compare).map((name) => folder + name);
}

/** Whether a name is these pieces in order, with anything between them. */
function fitsPattern(name: string, pieces: string[]): boolean {
  const last = pieces[pieces.length - 1];
  let at = pieces[0].length;
  for (const piece of pieces.slice(1, -1)) {
    const found = name.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return name.startsWith(pieces[0]) && name.endsWith(last) && at <= name.length - last.length;
}

/** Calls a library on a file's bytes, and turns whatever it throws into a message that names the file. */
export async function throughLibrary<Result>(
  file: string,
  format: string,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw unreadable(file, format, error);
  }
}

export function unreadable(file: string, format: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const [reason] = String(error instanceof Error ? error.message : error).split('\n');
  // A library that has merely tripped has nothing to tell a user.
  const detail = /undefined|\[object/.test(reason)
    ? ''
    : ` (${reason.slice(0, 120).replace(/\p{Cc}/gu, '?')})`;
  return new InputError(
    `${file}: this cannot be read as ${format}${detail}. It may be damaged or truncated: copy or write it again.`,
  );
}

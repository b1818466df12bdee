// Reading and writing on disk, with the system's errors turned into messages for users.
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, RunError, suggest } from '../errors.ts';
import type { ReadFile } from '../formats/io/files.ts';
import { checkFileSize } from '../formats/io/limits.ts';

const DENIED = 'permission is denied';
const CAUSES: Record<string, string> = {
  EACCES: DENIED,
  EPERM: DENIED,
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it is larger than the system allows a file to be',
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder, not a file',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EEXIST: 'a file of that name is in the way',
};

function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

export const readFromDisk: ReadFile = async (path) => {
  try {
    const found = fs.statSync(path);
    if (found.isCharacterDevice() || found.isBlockDevice()) throw new Error('it is a device, not a file');
    checkFileSize(found.size, path);
    // Not a Buffer, whose `slice` does not copy.
    const { buffer, byteOffset, length } = fs.readFileSync(path);
    return new Uint8Array(buffer, byteOffset, length);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const hint = fs.existsSync(path) ? '' : suggest(basename(path), namesIn(dirname(path)));
    throw new InputError(
      `${path}: cannot be read: ${causeOf(error)}. ${hint.startsWith('Did') ? hint : 'Check the path.'}`,
    );
  }
};

readFromDisk.list = (folder) => namesIn(folder || '.');

/** What a folder holds; nothing if it cannot be listed. */
export function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

/** Does something to `path` that changes the disk. */
export function changing<Result>(path: string, change: () => Result): Result {
  try {
    return change();
  } catch (error) {
    throw new RunError(`${path}: cannot be written: ${causeOf(error)}.`);
  }
}

/** Makes a folder and its parents. Says whether the folder is new. */
export function makeFolder(path: string): boolean {
  // Node's own `recursive` never returns on file systems that refuse with ENOENT, as /proc does.
  if (!fs.existsSync(dirname(path)) && dirname(path) !== path) makeFolder(dirname(path));
  return changing(path, () => {
    try {
      fs.mkdirSync(path);
      return true;
    } catch (error) {
      if (fs.statSync(path, { throwIfNoEntry: false })?.isDirectory()) return false;
      throw error;
    }
  });
}

/** Whatever happens meanwhile, a kill or a power cut included, `path` holds its old content or all of the new. */
export function writeAtomically(path: string, ...parts: (string | Uint8Array)[]): void {
  const file = new PartialFile(path);
  try {
    for (const part of parts) file.add(part);
    file.complete();
  } finally {
    file.discard();
  }
}

/** The same for a file that need never be in memory whole. */
export async function streamAtomically(path: string, parts: AsyncIterable<Uint8Array>): Promise<void> {
  const file = new PartialFile(path);
  try {
    for await (const part of parts) file.add(part);
    file.complete();
  } finally {
    file.discard();
  }
}

/** A file that is written under another name until it is whole. */
class PartialFile {
  private readonly path: string;
  private readonly partial: string;
  private descriptor?: number;

  constructor(path: string) {
    this.path = path;
    this.partial = join(dirname(path), `.${basename(path)}.partial`);
    this.descriptor = changing(path, () => fs.openSync(this.partial, 'w'));
  }

  add(part: string | Uint8Array): void {
    changing(this.path, () => fs.writeFileSync(this.descriptor as number, part));
  }

  complete(): void {
    changing(this.path, () => {
      fs.fdatasyncSync(this.descriptor as number);
      this.close();
      fs.renameSync(this.partial, this.path);
    });
  }

  discard(): void {
    this.close();
    fs.rmSync(this.partial, { force: true });
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

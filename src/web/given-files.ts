// The files that a user has given the page. Those from a dropped folder have their paths within it as their names.
import { InputError } from '../errors.ts';
import type { ReadFile } from '../formats/io/files.ts';

const baseOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** A file is found by its path, or else by its name alone, since files that are picked one by one have no folders. */
export function readerOf(files: File[], otherwise: ReadFile): ReadFile {
  const read: ReadFile = async (path) => {
    const file =
      files.find(({ name }) => name === path) ?? files.find(({ name }) => baseOf(name) === baseOf(path));
    if (!file) return otherwise(path);
    const bytes = await file.arrayBuffer().catch(() => {
      throw new InputError(`"${file.name}" has changed since it was opened. Drop it on the page again.`);
    });
    return new Uint8Array(bytes);
  };
  read.list = (folder) => {
    const within = files.filter(({ name }) => name === folder + baseOf(name)).map(({ name }) => baseOf(name));
    return [...within, ...(otherwise.list?.(folder) ?? [])];
  };
  return read;
}

/** All that has been dropped, folders and all. The entries must be taken while the event lasts. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<File[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) return [...files];
  const found = (await Promise.all(entries.map(filesIn))).flat();
  // Paths in a case start from the folder that holds it.
  const caseName = found.find(({ name }) => /\.jsonc?$/i.test(name))?.name ?? '';
  const root = caseName.slice(0, caseName.lastIndexOf('/') + 1);
  return found.map((file) =>
    file.name.startsWith(root) ? new File([file], file.name.slice(root.length)) : file,
  );
}

async function filesIn(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    return [new File([file], entry.fullPath.slice(1))];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const next = (): Promise<FileSystemEntry[]> =>
    new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  const inner: FileSystemEntry[] = [];
  for (let batch = await next(); batch.length > 0; batch = await next()) inner.push(...batch);
  const wanted = inner.filter(({ name }) => !name.startsWith('.') && name !== 'results');
  // Files come before folders, so that a folder's own case is found first.
  return (await Promise.all(wanted.sort((a, b) => Number(b.isFile) - Number(a.isFile)).map(filesIn))).flat();
}

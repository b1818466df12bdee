import { InputError, suggest } from '../errors.ts';
import { type ReadFile, siblingPath } from '../formats/io/files.ts';
import { decodeText } from '../formats/io/text.ts';
import { builtInCases } from './built-in-texts.ts';
import { type CaseFile, parseCase } from './case-file.ts';
import type { Registry } from './registry.ts';

export { builtInCases };

const shippedFiles = import.meta.glob<string>(['../../meshes/*.msh', '../../cases/data/**'], {
  query: '?raw',
  import: 'default',
});

/** Reads the files that built-in cases name from inside the package, and any other with `readFile`. */
export function withShippedFiles(readFile: ReadFile): ReadFile {
  const keyOf = (path: string): string => `../../cases/${path}`.replace('cases/../', '');
  const read: ReadFile = async (path) => {
    const load = shippedFiles[keyOf(path)];
    return load ? new TextEncoder().encode(await load()) : readFile(path);
  };
  read.list = (folder) => {
    const paths = Object.keys(shippedFiles).filter((path) => siblingPath(path, '') === keyOf(folder));
    return paths.length > 0
      ? paths.map((path) => path.slice(keyOf(folder).length))
      : (readFile.list?.(folder) ?? []);
  };
  return read;
}

/** Opens a built-in case by its name, or else a case file. */
export async function openCase(
  nameOrPath: string,
  readFile: ReadFile,
  registry?: Registry,
): Promise<CaseFile> {
  const builtIn = builtInCases.get(nameOrPath);
  if (builtIn !== undefined)
    return parseCase(builtIn, `${nameOrPath}.jsonc`, withShippedFiles(readFile), registry);
  const bytes = await readFile(nameOrPath).catch((error: unknown) => {
    if (/[./\\]/.test(nameOrPath)) throw error;
    throw new InputError(
      `There is no case or file "${nameOrPath}". ${suggest(nameOrPath, [...builtInCases.keys()])}`,
    );
  });
  return parseCase(decodeText(bytes, nameOrPath), nameOrPath, readFile, registry);
}

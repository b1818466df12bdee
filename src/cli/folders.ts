// Where results go. Nothing that is there already is replaced unless the user asks.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../errors.ts';
import { makeFolder, namesIn } from '../node/files.ts';

const ROOT = 'results';

export interface OutputFlags {
  /** False after --no-output. */
  output: boolean;
  out?: string;
  overwrite?: boolean;
}

function numbered(name: string, number: number): string {
  return join(ROOT, `${name}-${String(number).padStart(3, '0')}`);
}

function highestNumber(name: string): number {
  const suffixes = namesIn(ROOT).flatMap((entry) =>
    entry.startsWith(`${name}-`) ? entry.slice(name.length + 1) : [],
  );
  return Math.max(0, ...suffixes.filter((suffix) => /^\d{3,6}$/.test(suffix)).map(Number));
}

export function latestFolder(name: string): string | undefined {
  const number = highestNumber(name);
  return number > 0 ? numbered(name, number) : undefined;
}

/** Makes the folder `out`, or else a new numbered one, even if another process is after the same number. */
export function claimFolder(name: string, out?: string): string {
  if (out !== undefined) {
    makeFolder(out);
    return out;
  }
  let number = highestNumber(name) + 1;
  while (!makeFolder(numbered(name, number))) number++;
  return numbered(name, number);
}

export function refuseToReplace(
  paths: readonly string[],
  { overwrite }: Pick<OutputFlags, 'overwrite'>,
): void {
  const taken = paths.find((path) => existsSync(path));
  if (taken && !overwrite)
    throw new InputError(`${taken} exists already. Add --overwrite to replace it, or choose another --out.`);
}

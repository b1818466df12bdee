// One run to a folder. Each run leaves a file named for its process and then looks for others, so two that
// start together cannot both miss each other. The file of a process that has died counts for nothing.
import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { InputError } from '../errors.ts';
import { changing, namesIn } from './files.ts';

const LOCK = /^\.lock-(\d+)-(\d*)-(.*)$/;
/** Whether a process on another machine lives cannot be asked, so each touches its file this often. */
const HEARTBEAT_MS = 5000;
const SILENCE_MS = 60_000;
const ATTEMPTS = 6;

const thisHost = (): string => encodeURIComponent(hostname());

/** On Linux, when a living process started, which tells it from a later one of its number. Elsewhere ''. */
function birthOf(pid: number): string | undefined {
  try {
    if (process.platform !== 'linux') return process.kill(pid, 0) ? '' : undefined;
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? undefined : fields[19];
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM' ? '' : undefined;
  }
}

/** Describes the living holder of a lock file. A dead one's file is removed. */
function holderOf(folder: string, name: string): string | undefined {
  const [, pid, birth, host] = LOCK.exec(name) ?? [];
  if (pid === undefined) return undefined;
  const path = join(folder, name);
  if (host === thisHost() && birthOf(Number(pid)) === birth) return `process ${pid}`;
  const silence = Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  if (host !== thisHost() && silence < SILENCE_MS)
    return `process ${pid} on ${host}; if that was killed, the folder is free after a minute`;
  changing(path, () => rmSync(path, { force: true }));
  return undefined;
}

/** Keeps other runs out of a folder until this process ends. */
export async function lockFolder(folder: string): Promise<void> {
  const own = `.lock-${process.pid}-${birthOf(process.pid) ?? ''}-${thisHost()}`;
  const path = join(folder, own);
  const release = (): void => rmSync(path, { force: true });
  for (let attempt = 1; ; attempt++) {
    changing(path, () => writeFileSync(path, ''));
    const [holder] = namesIn(folder).flatMap((name) => (name === own ? [] : (holderOf(folder, name) ?? [])));
    if (!holder) break;
    release();
    if (attempt === ATTEMPTS)
      throw new InputError(
        `${folder} is in use by another run (${holder}). Wait for it, or choose another --out.`,
      );
    // Two that met both step back, and one of them comes back first.
    await setTimeout(5 + 30 * Math.random());
  }
  process.on('exit', release);
  const touch = (): void => {
    if (statSync(path, { throwIfNoEntry: false })) utimesSync(path, new Date(), new Date());
  };
  setInterval(touch, HEARTBEAT_MS).unref();
}

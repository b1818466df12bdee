// Decides where a run's results go, and whether it carries on from a checkpoint there.
import { join } from 'node:path';
import type { Setup } from '../case/setup.ts';
import { peakFields } from '../equations/equation.ts';
import { InputError } from '../errors.ts';
import { readFromDisk } from '../node/files.ts';
import { lockFolder } from '../node/lock.ts';
import { type Checkpoint, decodeCheckpoint } from '../run/checkpoint.ts';
import { compareIdentities, type Identity, identify } from '../run/identity.ts';
import { caseName } from './cases.ts';
import { claimFolder, latestFolder, type OutputFlags } from './folders.ts';
import { CHECKPOINT, resultsIn } from './results.ts';
import { figure } from './terminal.ts';

export interface Destination {
  /** Undefined for a new numbered folder. */
  folder?: string;
  identity: Identity;
  saved?: Checkpoint;
  notes: string[];
}

/** Locks the folder, if there is one yet, before it looks inside. No result is changed. */
export async function findDestination(
  setup: Setup,
  { out, overwrite, resume }: OutputFlags & { resume?: boolean },
): Promise<Destination> {
  const identity = identify(setup);
  const folder = out ?? (resume ? latestFolder(caseName(setup.file)) : undefined);
  if (folder !== undefined) await lockFolder(claimFolder('', folder));
  const found = folder === undefined ? [] : resultsIn(folder, setup);
  if (folder === undefined || found.length === 0 || overwrite) {
    return {
      folder,
      identity,
      notes: resume ? ['There is no checkpoint yet, so the run starts from the beginning.'] : [],
    };
  }
  const afresh = 'use --overwrite to start again there, or choose another --out.';
  if (!found.includes(CHECKPOINT)) {
    throw new InputError(`${folder} holds ${found[0]} but no checkpoint to resume from; ${afresh}`);
  }
  if (!resume)
    throw new InputError(`${folder} holds earlier results. Add --resume to carry on from them, ${afresh}`);

  const path = join(folder, CHECKPOINT);
  const saved = decodeCheckpoint(await readFromDisk(path), path);
  const changes = compareIdentities(saved.identity, identity);
  if (changes.problem.length > 0) {
    throw new InputError(
      `${path} belongs to a different problem:\n${changes.problem.map((change) => `  ${change}\n`).join('')}` +
        'Resume with the case and flags that made it, or start a new run.',
    );
  }
  const { time, steps } = saved.snapshot.clock;
  if (time > setup.schedule.end) {
    throw new InputError(
      `${path} is at t = ${time}, which is past the end, ${setup.schedule.end}. Give a later --end.`,
    );
  }
  const { mesh, model } = setup.problem;
  const unrecorded = peakFields(model)
    .slice(saved.snapshot.contents.peaks.length / mesh.cellCount)
    .map(({ name }) => name);
  const notes = [
    `Resumed at t = ${figure(time)}, step ${steps}.`,
    ...(unrecorded.length > 0
      ? [`The checkpoint has no record of ${unrecorded.join(' or ')}, so that starts from here.`]
      : []),
    ...changes.method.map((change) => `On resuming, ${change}.`),
  ];
  return { folder, identity, saved, notes };
}

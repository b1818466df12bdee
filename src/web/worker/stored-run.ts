import { STORED_RUN_BYTES } from '../limits.ts';
import { discard, keep, recall } from '../store.ts';
import type { Session } from './session.ts';
import type { Moment } from './timeline.ts';

interface StoredRun {
  /** What the moment belongs to. */
  label: string;
  moment: Moment;
}

function labelOf({ order: { source, compare }, run }: Session): string {
  const files = source.files.map(({ name, size, lastModified }) => [name, size, lastModified]);
  const { mesh, model } = run.setup.problem;
  return JSON.stringify([source.name, source.text, compare, files, mesh.cellCount, model.conserved]);
}

/** Returns whether a reload would now lose nothing. */
export async function storeRun(session: Session, key: string): Promise<boolean> {
  const [{ steps, isAltered }] = session.positions;
  const isAtStart = steps === 0 && !isAltered;
  const fits = session.bytesInMoment <= STORED_RUN_BYTES;
  const stored = fits && !isAtStart ? { label: labelOf(session), moment: await session.moment() } : undefined;
  return (stored ? keep(key, stored satisfies StoredRun) : discard((other) => other === key)).then(
    () => fits || isAtStart,
    () => isAtStart,
  );
}

export async function resumeRun(session: Session, key: string): Promise<void> {
  const stored = await recall<StoredRun>(key);
  if (stored?.label === labelOf(session)) await session.goTo(stored.moment);
}

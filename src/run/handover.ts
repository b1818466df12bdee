// Carries a run on under another set-up of its case: on the same mesh, but with other constants, probes or sections.
import { ledgerEntries } from '../methods/backend.ts';
import { emptyTotals, type Totals } from './budget.ts';
import type { Run, Snapshot } from './run.ts';

export interface Handover {
  snapshot: Snapshot;
  /** With the snapshot's ledger added. */
  totals: Totals;
  sections: string[];
  /** Where this agrees, the snapshot fits as it is and the run goes on bit for bit. */
  layout: string;
}

function layoutOf({ setup: { problem, sliders } }: Run): string {
  const { stepping, sections } = problem;
  return JSON.stringify([
    stepping,
    ledgerEntries(problem),
    sections?.names,
    sliders.map(({ value }) => value),
  ]);
}

export async function handOver(run: Run): Promise<Handover> {
  const sections = run.setup.problem.sections?.names ?? [];
  return { snapshot: await run.snapshot(), totals: await run.readTotals(), sections, layout: layoutOf(run) };
}

export async function takeOver(run: Run, { snapshot, totals, sections, layout }: Handover): Promise<void> {
  if (layout === layoutOf(run)) return run.restore(snapshot);
  const { problem } = run.setup;
  const ledger = new Float64Array(ledgerEntries(problem) * problem.model.conserved.length);
  const ofSections = emptyTotals(problem).sections?.map(
    (empty, index) => totals.sections?.[sections.indexOf(problem.sections?.names[index] ?? '')] ?? empty,
  );
  await run.restore({
    ...snapshot,
    contents: { ...snapshot.contents, ledger },
    totals: { ...totals, sections: ofSections },
  });
  run.clock.forgetStep();
}

// A case opens as the command line would run it, with its constants folded in. A second run, whose shaders read the
// sliders at each step, stands by and takes over when one is moved.
import type { Slider, Use } from '../../case/sliders.ts';
import type { Run } from '../../run/run.ts';
import type { Revision } from '../protocol.ts';
import { type Session, setUpPanes } from './session.ts';

/** By slider. It does not depend on their values, so it outlasts the runs that it was learnt from. */
const knownUses = new Map<string, Set<Use>>();

export async function prepareSteering(session: Session): Promise<void> {
  const { panes, order, workshop, run } = session;
  if (session.isSteered || panes.every(({ standby }) => standby)) return;
  const setups = await setUpPanes(order, run.setup.domain, true);
  for (const { name, uses } of setups[0].sliders) knownUses.set(name, uses);
  if (!setups[0].sliders.some(({ uses }) => isLive(uses))) return;
  for (const [index, pane] of panes.entries()) {
    pane.standby = await workshop.run(setups[index]);
    await pane.picture.prepareFor(pane.standby);
  }
}

const isLive = (uses: Set<Use>): boolean => !uses.has('set-up') && !uses.has('mesh');

/** `text` is the case with the new value in it. */
export async function steer(session: Session, name: string, value: number, text: string): Promise<Revision> {
  if (!knownUses.has(name)) await prepareSteering(session);
  const uses = knownUses.get(name) as Set<Use>;
  const { steps } = session.run;
  // Only a new start can show what the initial values have become.
  const restarts = uses.has('mesh') || (uses.has('start') && (!uses.has('steps') || steps === 0));
  if (!isLive(uses)) {
    const revision = await session.revise(text, !restarts && steps > 0, !uses.has('mesh'));
    session.touch(false);
    return revision;
  }
  await prepareSteering(session);
  await takeOverFromPlain(session);
  const sliders = session.panes.map(
    ({ setup }) => setup.sliders.find((each) => each.name === name) as Slider,
  );
  const turnTo = async (to: number): Promise<void> => {
    for (const slider of sliders) slider.value = to;
    if (restarts) await session.reset();
  };
  const before = sliders[0].value;
  await turnTo(value).catch(async (error: unknown) => {
    await turnTo(before);
    throw error;
  });
  for (const { run } of session.panes) run.clock.forgetStep();
  session.order = { ...session.order, source: { ...session.order.source, text } };
  session.touch(false);
  return { hasRestarted: restarts };
}

async function takeOverFromPlain(session: Session): Promise<void> {
  for (const pane of session.isSteered ? [] : session.panes) {
    const { run, standby } = pane;
    await pane.adopt(standby as Run, await pane.keep());
    pane.standby = undefined;
    run.dispose();
  }
  session.isSteered = true;
}

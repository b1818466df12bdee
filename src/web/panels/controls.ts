import { BACKENDS } from '../../methods/backend.ts';
import { byId, type Choice, offer } from '../dom.ts';
import { compact } from '../format.ts';
import type { Player } from '../player.ts';
import type { Description, Order } from '../protocol.ts';
import type { Display } from '../stage/display.ts';
import type { Workbench } from '../workbench.ts';

const SIZES = [10, 20, 50, 100, 200, 300, 500, 1000, 2000];
/** Larger meshes can still be asked for in the case. */
const MOST_CELLS_ON_OFFER = 17e6;

/** The heading, and the choice of mesh, scheme and back end. */
export function showSettings(workbench: Workbench): void {
  const [size, scheme, compare, backend] = ['size', 'scheme', 'compare', 'backend'].map(
    byId<HTMLSelectElement>,
  );

  function showOpened(): void {
    const { opened, webgpu } = workbench;
    const automatic =
      opened?.order.backend === 'auto' ? `auto (${opened.description.machine.backend})` : 'auto';
    const backends = BACKENDS.map((value) => ({ value, disabled: value === 'gpu' && !webgpu }));
    offer(backend, [{ value: 'auto', label: automatic }, ...backends], opened?.order.backend);
    for (const select of [size, scheme, compare]) select.disabled = !opened;
    if (!opened) return;
    const { description, order } = opened;
    const schemes = description.schemes.map(({ name, description: title }) => ({ value: name, title }));
    offer(size, meshChoices(description), String(description.size ?? description.refinements));
    offer(scheme, schemes, description.paneSchemes[0]);
    offer(compare, [{ value: '', label: 'nothing' }, ...schemes], order.compare ?? '');
    byId('title').textContent = description.title;
    byId('description').textContent = description.description;
    document.title = `${description.title} – Trislope`;
  }
  workbench.caseOpened.listen(showOpened);
  workbench.caseRefused.listen(showOpened);

  size.onchange = () => {
    const { size: n, refinements = 0 } = workbench.opened?.description ?? {};
    workbench.change(
      n === undefined ? { refine: Number(size.value) - refinements } : { n: Number(size.value) },
    );
  };
  scheme.onchange = () => workbench.change({ scheme: scheme.value });
  const reopen = (): unknown =>
    workbench.apply({ compare: compare.value || undefined, backend: backend.value as Order['backend'] });
  compare.onchange = reopen;
  backend.onchange = reopen;
}

/** Other values of the case's `n`, or else refinements of its mesh. */
function meshChoices({ size, refinements, cells }: Description): Choice[] {
  const current = size ?? refinements;
  const values = [...new Set([current, ...(size === undefined ? [0, 1, 2, 3, 4, 5] : SIZES)])].sort(
    (a, b) => a - b,
  );
  return values.flatMap((value) => {
    const estimate = cells * (size === undefined ? 4 ** (value - refinements) : (value / size) ** 2);
    const name = size !== undefined ? `n = ${value}` : value === 0 ? 'as given' : `refined ${value}×`;
    const fits = value === current || estimate <= MOST_CELLS_ON_OFFER;
    return fits ? [{ value: String(value), label: `${name}, ${compact(estimate)} cells` }] : [];
  });
}

/** Run, pause, step and reset. */
export function showTransport(workbench: Workbench, player: Player, display: Display): void {
  const [run, step, reset] = ['run', 'step', 'reset'].map(byId<HTMLButtonElement>);
  const flatOut = byId<HTMLInputElement>('flat-out');
  const actions = new Map([
    [run, () => player.toggle()],
    [step, () => player.step()],
    [reset, () => player.reset()],
  ]);
  for (const [control, act] of actions) {
    control.onclick = () => {
      display.leaveDifference();
      act();
    };
  }
  flatOut.onchange = () => {
    player.flatOut = flatOut.checked;
  };
  player.flatOut = flatOut.checked;

  function showState(): void {
    for (const control of actions.keys()) control.disabled = !workbench.opened;
    const label = player.running ? 'Pause' : 'Run';
    if (byId('run-label').textContent !== label) byId('run-label').textContent = label;
    run.classList.toggle('running', player.running);
    byId<HTMLProgressElement>('elapsed').value =
      player.positions[0].time / (workbench.opened?.description.end || 1);
  }
  workbench.caseOpened.listen(showState);
  player.moved.listen(showState);

  document.addEventListener('keydown', (event) => {
    const control = { ' ': run, '.': step }[event.key];
    const isFree = event.target === document.body || event.target instanceof HTMLCanvasElement;
    if (!control || !isFree || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    control.click();
  });
  byId('skip').onclick = (event) => {
    // The address holds the case, so it must not change.
    event.preventDefault();
    run.focus();
  };
}

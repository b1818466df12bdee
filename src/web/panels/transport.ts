import { byId } from '../dom.ts';
import { figure } from '../format.ts';
import type { Player } from '../player.ts';
import type { Display } from '../stage/display.ts';
import type { Workbench } from '../workbench.ts';

/** Run, pause, step, reset and the timeline. */
export function showTransport(workbench: Workbench, player: Player, display: Display): void {
  const [run, step, reset] = ['run', 'step', 'reset'].map(byId<HTMLButtonElement>);
  const [flatOut, timeline] = ['flat-out', 'timeline'].map(byId<HTMLInputElement>);
  /** What is run is what the editor holds. */
  const isApplied = async (): Promise<boolean> => !workbench.isEdited || workbench.apply();
  const actions = new Map<HTMLButtonElement, () => unknown>([
    [run, () => (player.running || !workbench.isEdited ? player.toggle() : workbench.apply({ runs: true }))],
    [step, async () => (await isApplied()) && player.step()],
    [reset, () => player.reset()],
  ]);
  for (const [control, act] of actions) {
    control.onclick = () => {
      if (workbench.opened) display.leaveDifference();
      act();
    };
  }
  flatOut.onchange = () => {
    player.flatOut = flatOut.checked;
  };
  player.flatOut = flatOut.checked;

  player.ended.listen(() => display.isOn('repeat') && player.positions[0].steps > 0 && player.toggle());

  let isDragged = false;
  function showState(): void {
    const { opened } = workbench;
    for (const control of [step, reset, timeline]) control.disabled = !opened;
    run.disabled = false;
    if (!opened) return;
    const label = player.running ? 'Pause' : 'Run';
    if (byId('run-label').textContent !== label) byId('run-label').textContent = label;
    run.classList.toggle('running', player.running);
    const [{ time, keptUntil }] = player.positions;
    const end = opened.description.end || 1;
    if (!isDragged) timeline.valueAsNumber = time / end;
    timeline.ariaValueText = `t = ${figure(time)}`;
    timeline.style.setProperty('--kept', `${(100 * keptUntil) / end}%`);
  }
  for (const signal of [workbench.caseOpened, workbench.caseRefused, player.moved]) signal.listen(showState);

  timeline.oninput = () => {
    display.leaveDifference();
    const share = timeline.valueAsNumber;
    player.seek(share * workbench.current.description.end);
  };
  timeline.onpointerdown = () => {
    isDragged = true;
  };
  addEventListener('pointerup', () => {
    if (!isDragged) return;
    isDragged = false;
    showState();
  });
  timeline.onkeydown = (event) => {
    const direction = ({ ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 } as const)[event.key];
    if (!direction) return;
    event.preventDefault();
    player.seek(0, direction);
  };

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

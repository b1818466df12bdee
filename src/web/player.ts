import { byId } from './dom.ts';
import { MOST_CELLS_ON_STANDBY } from './limits.ts';
import { complain } from './notices.ts';
import type { Figures, Position, Revision } from './protocol.ts';
import { Cancelled, type Remote } from './remote.ts';
import { Signal } from './signal.ts';
import type { Opened, Workbench } from './workbench.ts';

/** Unless it is flat out, a run lasts at least this long, so that it can be watched. */
const SHORTEST_RUN_MS = 8000;
/** A run is stored after at least so many milliseconds, and one more for so many cells. */
const [STORE_EVERY_MS, CELLS_TO_MS] = [3000, 30];
const FRAME_MS = 1000 / 60;
/** The solver is asked for no more at a time, so that it soon hears of a pause or a moved camera. */
const LONGEST_SLICE_MS = 100;
/** The same on a mesh that is small enough to be steered as it runs. */
const STEERABLE_SLICE_MS = 40;
/** For this long after a slider or the brush has moved, every slice is short and is drawn. */
const ATTENTIVE_MS = 600;
/** With a slice to spare, this gives a picture every second. */
const LONGEST_FRAME_MS = 850;
/** A CPU that both solves and shows does best to wait until the solution has moved by some cells. */
const CPU_STEPS_A_FRAME = 40;

/** Work that takes time from the solver, and so is done the less often the more it costs. */
class Chore {
  wanted = false;
  dueAt = 0;
  private readonly restAfter: (cost: number) => number;

  constructor(restAfter: (cost: number) => number) {
    this.restAfter = restAfter;
  }

  async doIfWanted(work: () => Promise<unknown>): Promise<void> {
    if (!this.wanted) return;
    this.wanted = false;
    const began = performance.now();
    await work();
    this.dueAt = performance.now() + this.restAfter(performance.now() - began);
  }
}

type Command = (remote: Remote) => Promise<unknown>;

/** Shares the worker's time between stepping, drawing and measuring. */
export class Player {
  running = false;
  flatOut = false;
  /** By pane. */
  positions: Position[] = [];
  figures: Figures[] = [];
  /** Asks the worker for pictures, and for whatever is read off them. */
  paint?: (remote: Remote) => Promise<void>;
  inspect?: (remote: Remote) => Promise<void>;
  store?: (remote: Remote) => Promise<void>;

  readonly moved = new Signal();
  readonly measured = new Signal();
  readonly ended = new Signal();
  readonly wasReset = new Signal();

  private readonly workbench: Workbench;
  private opened?: Opened;
  private busy = false;
  /** In order. A later one takes the place of any that waits under the same key. */
  private readonly commands = new Map<unknown, Command>();
  private followUp?: Command;
  private attentiveUntil = 0;
  private readonly storing = new Chore((cost) => Math.max(this.restAfterStoring, 50 * cost));
  private readonly picture = new Chore((cost) => this.restAfterPicture(cost));
  private readonly measuring = new Chore((cost) => Math.max(250, 25 * cost));
  private inspectionWanted = false;
  private lastSliceAt = 0;
  /** How far a run that is slowed may have come. */
  private allowedTime = 0;

  constructor(workbench: Workbench) {
    this.workbench = workbench;
    workbench.opening.listen(() => this.pause());
    workbench.runWanted.listen(() => this.toggle());
    workbench.deviceLost.listen(() => this.refresh());
    workbench.caseOpened.listen((opened) => {
      this.opened = opened;
      this.running = false;
      this.commands.clear();
      this.followUp = undefined;
      this.storing.wanted = true;
      this.figures = opened.initial;
      this.positions = opened.initial.map(({ position }) => position);
    });
    document.addEventListener('visibilitychange', () => this.redraw());
  }

  get finished(): boolean {
    return this.positions.every(({ finished }) => finished);
  }

  /** A finished run starts again. */
  toggle(): void {
    if (this.running) {
      this.pause();
      return;
    }
    if (!this.opened) return;
    if (this.finished) this.reset();
    this.running = true;
    this.allowedTime = 0;
    this.storing.dueAt = performance.now() + this.restAfterStoring;
    this.lastSliceAt = performance.now();
    this.moved.send();
    this.wake();
  }

  pause(): void {
    if (!this.running) return;
    this.running = false;
    this.moved.send();
    this.refresh();
  }

  step(): void {
    this.command(async (remote) => {
      this.positions = await remote.call('step');
    });
  }

  /** Goes to the nearest moment on the timeline; or, with a `direction`, to the next. */
  seek(time: number, direction?: -1 | 1): void {
    this.command(
      async (remote) => {
        const now = this.positions[0].time;
        const times = direction
          ? (await remote.call('moments')).filter((other) => direction * (other - now) > 0)
          : [time];
        this.positions = await remote.call('seek', (direction === -1 ? times.at(-1) : times[0]) ?? now);
      },
      direction ? undefined : 'seek',
    );
  }

  /** Does something between two slices of a run, which goes on. */
  interject(work: Command, key: unknown = work): void {
    this.commands.set(key, work);
    this.wake();
  }

  /** Does something once the next picture is on show. */
  afterPicture(work: Command): void {
    this.followUp = work;
    this.redraw();
  }

  /** As `interject`, for a change whose effect is to be seen at once. */
  steer(work: Command, key?: unknown): void {
    this.interject(async (remote) => {
      this.attentiveUntil = performance.now() + ATTENTIVE_MS;
      await work(remote).finally(() => (this.running ? this.redraw() : this.refresh()));
    }, key);
  }

  /** Changes the case's text and the run together. */
  revise(
    edit: (text: string) => string,
    tell: (remote: Remote, text: string) => Promise<Revision>,
    key?: unknown,
  ): void {
    const { workbench } = this;
    this.steer(async (remote) => {
      let revision: Revision = { hasRestarted: false };
      try {
        revision = await workbench.revise(edit, (text) => tell(remote, text));
        if (revision.hasRestarted || revision.description) await this.measure(remote);
        if (revision.hasRestarted) this.wasReset.send();
      } finally {
        workbench.caseRevised.send(revision);
      }
    }, key);
  }

  /** Whether a command waits under this key. */
  isWaiting(key: unknown): boolean {
    return this.commands.has(key);
  }

  reset(): void {
    this.command(async (remote) => {
      this.positions = await remote.call('reset');
      await this.measure(remote);
      this.wasReset.send();
    });
  }

  redraw(): void {
    this.picture.wanted = true;
    this.wake();
  }

  reinspect(): void {
    this.inspectionWanted = true;
    this.wake();
  }

  /** A cheap picture is drawn every frame, and a dear one every second, if that leaves half the time. */
  private restAfterPicture(cost: number): number {
    const { seconds, steps } = this.positions[0];
    if (performance.now() < this.attentiveUntil) return cost;
    const onCpu = this.opened?.description.machine.backend !== 'gpu' && steps > 0;
    const wanted = Math.max(cost * (2 + cost / 6), onCpu ? (CPU_STEPS_A_FRAME * 1000 * seconds) / steps : 0);
    return Math.min(wanted, Math.max(LONGEST_FRAME_MS - cost, cost));
  }

  private get restAfterStoring(): number {
    return STORE_EVERY_MS + (this.opened?.description.cells ?? 0) / CELLS_TO_MS;
  }

  private refresh(): void {
    this.measuring.wanted = true;
    this.storing.wanted = true;
    this.redraw();
  }

  /** Pauses, and does something. */
  command(work: Command, key?: unknown): void {
    this.pause();
    this.interject((remote) => work(remote).finally(() => this.refresh()), key);
  }

  private get hasWork(): boolean {
    const { running, commands, picture, measuring, storing, inspectionWanted } = this;
    return (
      running ||
      commands.size > 0 ||
      [picture, measuring, storing].some(({ wanted }) => wanted) ||
      inspectionWanted
    );
  }

  private async wake(): Promise<void> {
    if (this.busy) return;
    this.setBusy(true);
    // Whoever woke the player may have more to ask of it.
    await Promise.resolve();
    while (this.opened && this.hasWork) {
      await this.takeTurn(this.opened).catch((error: unknown) => {
        // A worker that made way for another may have taken a request with it.
        if (error instanceof Cancelled) this.refresh();
        else this.pause();
        complain(error);
      });
    }
    this.setBusy(false);
  }

  private setBusy(busy: boolean): void {
    this.busy = busy;
    byId('panes').ariaBusy = String(busy);
  }

  private async takeTurn(opened: Opened): Promise<void> {
    const { remote } = opened;
    // Those that come meanwhile wait for the next turn, so that a slider that keeps moving still gets its pictures.
    for (const key of [...this.commands.keys()]) {
      const command = this.commands.get(key);
      this.commands.delete(key);
      await command?.(remote);
    }
    const restsUntil = this.running ? await this.advance(opened) : 0;
    // A run that has stopped gets its figures first, since they set the colours. One that is being steered gets its picture first.
    if (!this.running) await this.measuring.doIfWanted(() => this.measure(remote));
    await this.picture.doIfWanted(async () => {
      this.inspectionWanted = false;
      await this.paint?.(remote);
      await this.inspect?.(remote);
      if (this.followUp) this.interject(this.followUp);
      this.followUp = undefined;
    });
    if (this.inspectionWanted) {
      this.inspectionWanted = false;
      await this.inspect?.(remote);
    }
    const isFree = (): boolean =>
      this.commands.size === 0 || performance.now() > this.measuring.dueAt + ATTENTIVE_MS;
    if (isFree()) await this.measuring.doIfWanted(() => this.measure(remote));
    if (this.commands.size === 0) await this.storing.doIfWanted(async () => this.store?.(remote));
    if (this.commands.size === 0 && restsUntil > performance.now())
      await new Promise((resolve) => setTimeout(resolve, restsUntil - performance.now()));
  }

  private async measure(remote: Remote): Promise<void> {
    this.figures = await remote.call('measure', this.running);
    // A lost device takes the run back to its last saved state.
    this.positions = this.figures.map(({ position }) => position);
    this.moved.send();
    this.measured.send();
  }

  /** Returns the time until which a run that is ahead of itself should rest. */
  private async advance({ remote, description }: Opened): Promise<number> {
    const now = performance.now();
    const time = Math.min(...this.positions.map((position) => position.time));
    const share = Math.min(now - this.lastSliceAt, LONGEST_FRAME_MS) / SHORTEST_RUN_MS;
    this.allowedTime = Math.min(this.allowedTime || time, time) + share * description.end;
    this.lastSliceAt = now;
    const slowed = !this.flatOut && !document.hidden;
    const slice = document.hidden
      ? LONGEST_SLICE_MS
      : Math.min(
          now < this.attentiveUntil
            ? FRAME_MS / 2
            : description.cells > MOST_CELLS_ON_STANDBY
              ? LONGEST_SLICE_MS
              : STEERABLE_SLICE_MS,
          Math.max(FRAME_MS, this.picture.dueAt - now),
        );
    this.positions = await remote.call(
      'advance',
      slice / 1000,
      slowed ? this.allowedTime : Number.POSITIVE_INFINITY,
    );
    const isAhead = slowed && this.positions.every((position) => position.time > this.allowedTime);
    if (!document.hidden && (isAhead || performance.now() >= this.picture.dueAt)) this.picture.wanted = true;
    if (performance.now() >= this.measuring.dueAt) this.measuring.wanted = true;
    if (performance.now() >= this.storing.dueAt) this.storing.wanted = true;
    if (this.finished) {
      this.pause();
      this.ended.send();
    }
    // Each change to the page makes the browser draw it, on the solver's cores.
    if (this.picture.wanted) this.moved.send();
    return isAhead ? now + FRAME_MS : 0;
  }
}

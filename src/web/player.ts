import { byId } from './dom.ts';
import { complain } from './notices.ts';
import type { Figures, Position } from './protocol.ts';
import { Cancelled, type Remote } from './remote.ts';
import { Signal } from './signal.ts';
import type { Opened, Workbench } from './workbench.ts';

/** Unless it is flat out, a run lasts at least this long, so that it can be watched. */
const SHORTEST_RUN_MS = 8000;
const FRAME_MS = 1000 / 60;
/** The solver is asked for no more at a time, so that it soon hears of a pause or a moved camera. */
const LONGEST_SLICE_MS = 100;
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

  readonly moved = new Signal();
  readonly measured = new Signal();
  readonly wasReset = new Signal();

  private opened?: Opened;
  private busy = false;
  private commands: ((remote: Remote) => Promise<void>)[] = [];
  private readonly picture = new Chore((cost) => this.restAfterPicture(cost));
  private readonly measuring = new Chore((cost) => Math.max(250, 25 * cost));
  private inspectionWanted = false;
  private lastSliceAt = 0;
  /** How far a run that is slowed may have come. */
  private allowedTime = 0;

  constructor(workbench: Workbench) {
    workbench.opening.listen(() => this.pause());
    workbench.deviceLost.listen(() => this.refresh());
    workbench.caseOpened.listen((opened) => {
      this.opened = opened;
      this.running = false;
      this.commands = [];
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

  reset(): void {
    this.command(async (remote) => {
      this.positions = await remote.call('reset');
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
    const onCpu = this.opened?.description.machine.backend !== 'gpu' && steps > 0;
    const wanted = Math.max(cost * (2 + cost / 6), onCpu ? (CPU_STEPS_A_FRAME * 1000 * seconds) / steps : 0);
    return Math.min(wanted, Math.max(LONGEST_FRAME_MS - cost, cost));
  }

  private refresh(): void {
    this.measuring.wanted = true;
    this.redraw();
  }

  private command(work: (remote: Remote) => Promise<void>): void {
    this.pause();
    this.commands.push(work);
    this.refresh();
  }

  private get hasWork(): boolean {
    const { running, commands, picture, measuring, inspectionWanted } = this;
    return running || commands.length > 0 || picture.wanted || measuring.wanted || inspectionWanted;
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
    const command = this.commands.shift();
    if (command) {
      await command(remote).finally(() => this.refresh());
      return;
    }
    if (this.running) await this.advance(opened);
    await this.measuring.doIfWanted(async () => {
      this.figures = await remote.call('measure', this.running);
      // A lost device takes the run back to its last saved state.
      this.positions = this.figures.map(({ position }) => position);
      this.moved.send();
      this.measured.send();
    });
    await this.picture.doIfWanted(async () => {
      this.inspectionWanted = false;
      await this.paint?.(remote);
      await this.inspect?.(remote);
    });
    if (this.inspectionWanted) {
      this.inspectionWanted = false;
      await this.inspect?.(remote);
    }
  }

  private async advance({ remote, description }: Opened): Promise<void> {
    const now = performance.now();
    const time = Math.min(...this.positions.map((position) => position.time));
    const share = (now - this.lastSliceAt) / SHORTEST_RUN_MS;
    this.allowedTime = Math.min(this.allowedTime || time, time) + share * description.end;
    this.lastSliceAt = now;
    const slowed = !this.flatOut && !document.hidden;
    const slice = document.hidden
      ? LONGEST_SLICE_MS
      : Math.min(LONGEST_SLICE_MS, Math.max(FRAME_MS, this.picture.dueAt - now));
    this.positions = await remote.call(
      'advance',
      slice / 1000,
      slowed ? this.allowedTime : Number.POSITIVE_INFINITY,
    );
    const isAhead = slowed && this.positions.every((position) => position.time > this.allowedTime);
    if (isAhead) await new Promise((resolve) => setTimeout(resolve, now + FRAME_MS - performance.now()));
    if (!document.hidden && (isAhead || performance.now() >= this.picture.dueAt)) this.picture.wanted = true;
    if (performance.now() >= this.measuring.dueAt) this.measuring.wanted = true;
    if (this.finished) this.pause();
    // Each change to the page makes the browser draw it, on the solver's cores.
    if (this.picture.wanted) this.moved.send();
  }
}

import { peakFields } from '../../equations/equation.ts';
import { ledgerEntries, type Problem } from '../../methods/backend.ts';
import { TIMELINE_BYTES } from '../limits.ts';
import type { Kept } from './pane.ts';

const MOST_MOMENTS = 160;
/** Keeping moments may take this long, and beyond that this share of the time that solving takes. */
const [FREE_SECONDS, SHARE_OF_SOLVING] = [0.04, 0.02];

export interface Moment {
  time: number;
  panes: Kept[];
  isAltered: boolean;
  /** The values of the sliders. */
  settings: string;
}

/** At most what a snapshot of a run takes. */
export function bytesIn(problem: Problem): number {
  const { mesh, model } = problem;
  const words = model.twoWords || model.background ? 2 : 1;
  const width = model.conserved.length;
  const others = width * ledgerEntries(problem) + (problem.method?.auxiliarySize ?? 0);
  return 8 * (mesh.cellCount * (words * width + peakFields(model).length) + others);
}

/** Moments of a run to go back to. When they fill their memory, every other one is dropped. */
export class Timeline {
  moments: Moment[] = [];
  private readonly capacity: number;
  private spacing: number;
  /** Spent on keeping moments, less what the run has had to spare. */
  seconds = 0;

  constructor(end: number, bytesInMoment: number) {
    this.capacity = Math.min(MOST_MOMENTS + 2, Math.floor(TIMELINE_BYTES / bytesInMoment));
    this.spacing = end / MOST_MOMENTS;
  }

  get latest(): number {
    return this.moments.at(-1)?.time ?? Number.NEGATIVE_INFINITY;
  }

  /** When the next moment is due, for a run that has spent so long on solving. */
  next(solveSeconds: number): number {
    const isAffordable = this.capacity >= 3 && this.seconds <= FREE_SECONDS + SHARE_OF_SOLVING * solveSeconds;
    return isAffordable
      ? (Math.floor(this.latest / this.spacing) + 1) * this.spacing
      : Number.POSITIVE_INFINITY;
  }

  async add(take: () => Promise<Moment>): Promise<void> {
    if (this.capacity < 3) return;
    if (this.moments.length >= this.capacity) {
      this.moments = this.moments.filter((_, index) => index % 2 === 0);
      this.spacing = Math.max(this.spacing, this.latest / (this.moments.length - 1));
    }
    const began = performance.now();
    this.moments.push(await take());
    this.seconds += (performance.now() - began) / 1000;
  }

  /** A run that goes on from an earlier moment has another future. */
  dropAfter(time: number): void {
    if (this.latest > time) this.moments = this.moments.filter((moment) => moment.time <= time);
  }

  /** The run has been changed at this time, so a moment that was kept of it no longer holds. */
  dropFrom(time: number): void {
    this.moments = this.moments.filter((moment) => moment.time < time);
  }

  nearest(time: number): Moment | undefined {
    return this.moments.toSorted((a, b) => Math.abs(a.time - time) - Math.abs(b.time - time))[0];
  }
}

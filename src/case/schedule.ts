/** Times this close, relative to an interval, are the same time. */
const SLACK = 1e-9;

export interface Intervals {
  every?: number;
  checkpointEvery?: number;
  probeEvery?: number;
}

/** What falls due at a moment of a run. It follows from the time and the step count alone. */
export interface Due {
  frame: boolean;
  checkpoint: boolean;
  /** A row of the probe and discharge series. */
  sample: boolean;
}

/** The times that a run lands on, whoever drives it and whether or not anything is written. */
export class Schedule {
  readonly end: number;
  readonly intervals: Intervals;

  /** The least spacing of rows, in steps. Probes are watched this often for their peaks. */
  readonly closestRows: number;

  constructor(end: number, intervals: Intervals, closestRows = 8) {
    this.closestRows = closestRows;
    this.end = end;
    this.intervals = intervals;
  }

  /** For steps that each stand for so many of the fastest cells' own. */
  withSubsteps(substeps: number): Schedule {
    return new Schedule(this.end, this.intervals, Math.max(1, this.closestRows / substeps));
  }

  nextStop(time: number): number {
    let stop = Number.POSITIVE_INFINITY;
    for (const interval of Object.values(this.intervals)) {
      if (interval !== undefined) stop = Math.min(stop, (Math.floor(time / interval + SLACK) + 1) * interval);
    }
    return time < this.end && stop > this.end * (1 - 1e-12) ? this.end : stop;
  }

  /** The step count of the next row, where rows have no interval: 128 rows for each doubling of the count. */
  nextSampleStep(steps: number): number {
    if (this.intervals.probeEvery !== undefined) return Number.POSITIVE_INFINITY;
    const spacing = Math.max(this.closestRows, 2 ** (Math.floor(Math.log2(steps || 1)) - 7));
    return (Math.floor(steps / spacing) + 1) * spacing;
  }

  due(time: number, steps: number): Due {
    const { every, checkpointEvery, probeEvery } = this.intervals;
    const isMultiple = (interval?: number): boolean =>
      interval !== undefined &&
      time > interval / 2 &&
      Math.abs(time / interval - Math.round(time / interval)) < SLACK;
    const atEitherEnd = steps === 0 || time >= this.end;
    const frame = atEitherEnd || isMultiple(every);
    return {
      frame,
      checkpoint: isMultiple(checkpointEvery),
      sample:
        probeEvery === undefined
          ? frame || this.nextSampleStep(steps - 1) === steps
          : atEitherEnd || isMultiple(probeEvery),
    };
  }
}

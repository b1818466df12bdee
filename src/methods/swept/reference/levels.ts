// Which substeps each group of cells takes. The twin of shaders/methods/swept/levels.wgsl.
import type { Problem } from '../../backend.ts';
import { finestGroups, GROUP, groupCount, levelRules, OPENING_SPREADS, touchingGroups } from '../groups.ts';

export const ASLEEP = 0;

export class Levels {
  /** The largest of any cell since the step opened. */
  largestRate = 0;
  private readonly problem: Problem;
  private readonly rates: Float64Array;
  private readonly touching: number[][];
  private readonly finest: Set<number>;
  private readonly levels: Uint8Array;
  private readonly groupRates: Float64Array;
  private readonly spreadRates: Float64Array;

  /** `rates` are the cells' own. */
  constructor(problem: Problem, rates: Float64Array) {
    const count = groupCount(problem.mesh);
    this.problem = problem;
    this.rates = rates;
    this.touching = problem.stepping.levels > 1 ? touchingGroups(problem.mesh) : [];
    this.finest = finestGroups(problem.model);
    this.levels = new Uint8Array(count).fill(1);
    this.groupRates = new Float64Array(count);
    this.spreadRates = new Float64Array(count);
  }

  of(cell: number): number {
    return this.levels[(cell / GROUP) | 0];
  }

  /** Starts a step, once all rates have been measured. */
  open(): void {
    this.largestRate = 0;
    this.levels.fill(1);
    this.spreadRates.fill(0);
    this.gather(1);
    for (let turn = 0; turn < OPENING_SPREADS; turn++) {
      for (const group of this.levels.keys()) this.spread(group);
      this.gather(1);
    }
  }

  /** Takes in the rates of the groups at a level. */
  gather(level: number): void {
    const { levels, rates, touching, spreadRates } = this;
    for (let group = 0; group < levels.length; group++) {
      if (levels[group] !== level) continue;
      const own = rates.subarray(GROUP * group, GROUP * (group + 1)).reduce((a, b) => Math.max(a, b));
      this.largestRate = Math.max(this.largestRate, own);
      this.groupRates[group] = touching[group].reduce(
        (most, other) => Math.max(most, spreadRates[other] / 2),
        own,
      );
    }
  }

  private spread(group: number): number {
    const { groupRates } = this;
    this.spreadRates[group] = this.touching[group].reduce(
      (most, other) => Math.max(most, groupRates[other] / 2),
      groupRates[group],
    );
    return this.spreadRates[group];
  }

  /** The cells that take a substep at this level, and whether any others take its halves. */
  choose(level: number, dt: number): { cells: number[]; hasFiner: boolean } {
    const { levels, problem } = this;
    const rules = levelRules(problem);
    const chosen = level < rules.usualLevel ? rules.coarse : rules.chosen;
    const cells: number[] = [];
    for (let group = 0; group < levels.length; group++) {
      if (levels[group] < level) continue;
      const rate = this.spread(group);
      levels[group] =
        dt * rate > chosen || this.finest.has(group) ? Math.min(level + 1, problem.stepping.levels) : level;
      if (problem.model.swept?.mayBeDry && level === 1 && rate === 0) levels[group] = ASLEEP;
      const end = levels[group] === level ? Math.min(GROUP * (group + 1), problem.mesh.cellCount) : 0;
      for (let cell = GROUP * group; cell < end; cell++) cells.push(cell);
    }
    return { cells, hasFiner: levels.some((each) => each > level) };
  }
}

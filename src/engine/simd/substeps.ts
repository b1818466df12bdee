// Runs local steps. Which groups take a substep is known only then, so its calls are planned as it comes.

import { ALIGNMENT, type Kernel } from '../method.ts';
import type { Program } from '../program.ts';
import { halvesOf, type Substep, WHOLE_STEP } from '../stepping.ts';
import { append } from './plan.ts';
import type { Job, Phase, Pool } from './pool.ts';
import { Tiling } from './tiles.ts';
import { kernelNumber } from './variants.ts';

/** Fewer groups than this are done before another thread has heard of them. */
const FEWEST_SHARED = 8;
/** With several jobs each, a fast thread can relieve a slow one. */
const JOBS_PER_THREAD = 2;

export class Substeps {
  /** The one phase of the pool, with room for a call on every group. */
  readonly phase: Phase;
  private readonly program: Program;
  private readonly levels: Uint32Array;
  private readonly commonTiles: Map<Kernel, Uint8Array>;
  private readonly chosen: Uint32Array;

  constructor(program: Program, levels: Uint32Array, threads: number) {
    const tiling = new Tiling(program);
    const groups = Math.max(...program.kernels.map(({ over }) => tiling.countOf(over)));
    const jobs = threads > 1 ? JOBS_PER_THREAD * threads : 0;
    this.program = program;
    this.levels = levels;
    this.commonTiles = new Map(program.kernels.map((kernel) => [kernel, tiling.commonTiles(kernel)]));
    this.chosen = new Uint32Array(groups);
    this.phase = Array.from({ length: jobs }, () => new Array(Math.ceil(groups / jobs)).fill([0, 0, 0, 0]));
  }

  /** `prepare` writes a substep's `Stage`, and returns its address. */
  async take(pool: Pool, prepare: (substep: Substep) => number, substep = WHOLE_STEP): Promise<void> {
    const { opening, tasks, closing } = this.program;
    const stage = prepare(substep);
    for (const kernel of [...(substep === WHOLE_STEP ? opening : []), ...(tasks as Kernel[])])
      await this.launch(pool, kernel, substep.level, stage);
    if (this.hasLevelAbove(substep.level)) {
      for (const half of halvesOf(substep)) await this.take(pool, prepare, half);
    }
    for (const kernel of closing) await this.launch(pool, kernel, substep.level, stage);
  }

  private hasLevelAbove(level: number): boolean {
    const { levels } = this;
    for (let group = 0; group < levels.length; group++) if (levels[group] > level) return true;
    return false;
  }

  private launch(pool: Pool, kernel: Kernel, level: number, stage: number): Promise<void> | undefined {
    const { program, levels, chosen, phase } = this;
    const common = this.commonTiles.get(kernel) as Uint8Array;
    const [index, size] = [program.kernels.indexOf(kernel), program.countOf(kernel)];
    let count = 0;
    for (let group = 0; group < common.length; group++)
      if (!kernel.isByLevel || levels[group] === level) chosen[count++] = group;
    const isShared = phase.length > 0 && count >= FEWEST_SHARED;
    const jobs = Array.from({ length: isShared ? phase.length : 1 }, (): Job => []);
    for (let at = 0; at < count; at++) {
      const first = ALIGNMENT * chosen[at];
      const number = kernelNumber(index, false, common[chosen[at]] === 1);
      append(jobs[Math.floor((at * jobs.length) / count)], [
        number,
        first,
        Math.min(size, first + ALIGNMENT),
        stage,
      ]);
    }
    if (!isShared) return void pool.runHere(jobs[0]);
    pool.replan(0, jobs);
    return pool.run();
  }
}

// The order in which one step's kernels run, and how threads share them.
//
// A large mesh does not fit in cache, so a step does not sweep it pass by pass. It takes a block of cells through
// all its passes, leaving out the tiles that need something from a later block, which takes them along in turn.
// Each thread does so in its own part of the mesh; the seams between parts follow, pass by pass.
// Every invocation sees the same inputs in any such order, so results do not depend on it.

import type { Program } from '../../methods/muscl/program.ts';
import type { Call, Job, Phase } from './pool.ts';
import { type Tiling, tilePasses } from './tiles.ts';
import { kernelNumber } from './variants.ts';

/** Calls are short, because an engine can switch to optimised code only between them. */
const LONGEST_CALL = 8192;
/** More than the inner caches hold, but smaller blocks leave too much to later ones. */
const BLOCK_BYTES = 2 ** 21;
/** Smaller parts would be mostly seam. */
const FEWEST_CELLS_IN_PART = 2 ** 15;
/** With several parts each, a fast thread can relieve a slow one. */
const MOST_CELLS_IN_PART = 2 ** 19;

/** The block of tiles that wait for another thread. It is later than every other. */
const SEAM = 2 ** 31 - 1;

/** `stages` are the addresses of the stages' uniforms. */
export function planStep(program: Program, links: Uint32Array, stages: number[], threads: number): Phase[] {
  const tilings = tilePasses(program, links);
  const { parts, blocksInPart } = partition(program, threads);
  const blocks = Array.from({ length: parts * blocksInPart }, (): Job => []);
  const seams: Phase[] = [];

  const cellTiles = tilings[tilings.length - 1].count;
  let blockOf: Int32Array = Int32Array.from({ length: cellTiles }, (_, tile) =>
    parts === 0 ? SEAM : Math.floor((tile * blocks.length) / cellTiles),
  );
  for (const stage of stages) {
    for (const [pass, { count }] of program.passes.entries()) {
      const tiling = tilings[pass];
      const isFirst = seams.length === 0;
      blockOf = earliestBlocks(tiling, blockOf, isFirst ? blocks.length : blocksInPart);
      const seamTiles = blockOf.reduce((sum, block) => sum + Number(block === SEAM), 0);
      const shares = threads * Math.ceil((seamTiles * tiling.size) / (threads * LONGEST_CALL));
      const seam = Array.from({ length: shares }, (): Job => []);
      let placed = 0;
      blockOf.forEach((block, tile) => {
        const job = block === SEAM ? seam[Math.floor((placed++ * shares) / seamTiles)] : blocks[block];
        const begin = tile * tiling.size;
        const kernel = kernelNumber(pass, stage === stages[0], tiling.interior?.[tile] === 1);
        append(job, [kernel, begin, Math.min(count, begin + tiling.size), stage]);
      });
      seams.push(seam);
    }
  }
  const jobs = Array.from({ length: parts }, (_, part) =>
    blocks.slice(part * blocksInPart, (part + 1) * blocksInPart).flat(),
  );
  return [jobs, ...seams].filter((phase) => phase.length > 0);
}

/** With no parts, everything is seam. */
function partition({ layout, buffers }: Program, threads: number): { parts: number; blocksInPart: number } {
  const share = layout.cells / threads;
  const perThread = share < FEWEST_CELLS_IN_PART ? 0 : Math.ceil(share / MOST_CELLS_IN_PART);
  const parts = threads === 1 ? 1 : threads * perThread;
  const bytes = Object.values(buffers).reduce((sum, { words }) => sum + 4 * words, 0);
  return { parts, blocksInPart: parts && Math.ceil(bytes / parts / BLOCK_BYTES) };
}

/** By tile: the first block by which all that it needs is done, if one part does it all. */
function earliestBlocks({ count, needs }: Tiling, before: Int32Array, blocksInPart: number): Int32Array {
  const blockOf = new Int32Array(count).fill(-1);
  const partOf = (block: number): number => Math.floor(block / blocksInPart);
  for (const { own, previous } of needs) {
    for (let pair = 0; pair < own.length; pair++) {
      const [known, needed] = [blockOf[own[pair]], before[previous[pair]]];
      if (known === needed) continue;
      blockOf[own[pair]] = known < 0 || partOf(known) === partOf(needed) ? Math.max(known, needed) : SEAM;
    }
  }
  return blockOf;
}

/** Adds a call to a job, as part of the last one if it carries on from it. */
function append(job: Job, call: Call): void {
  const last = job.at(-1);
  const [kernel, begin, end, stage] = call;
  if (last?.[0] === kernel && last[2] === begin && last[3] === stage && end - last[1] <= LONGEST_CALL)
    last[2] = end;
  else job.push(call);
}

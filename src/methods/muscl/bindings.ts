import { joinShaders, type ShaderFile } from '../../shaders.ts';
import { BUFFERS, type BufferName, type Program } from './program.ts';

/** The storage buffers that a function names, itself or through the functions that it calls. */
export function buffersUsedBy(files: readonly ShaderFile[], entry: string): BufferName[] {
  const text = joinShaders(files).replace(/\/\/.*/g, '');
  const bodies = new Map(
    text
      .split(/^(?=fn |struct |const |alias |@)/m)
      .map((declaration) => [/^fn (\w+)/.exec(declaration)?.[1], declaration]),
  );
  const reached = new Set([entry]);
  for (const name of reached) {
    for (const [, used] of bodies.get(name)?.matchAll(/(?<![.\w])(\w+)[([]/g) ?? []) reached.add(used);
  }
  return BUFFERS.filter((name) => reached.has(name));
}

/**
 * The bytes that a stage moves for each cell, if every pass goes once through each buffer that it binds.
 * Of the two copies of the state, the update reads one, writes one, and after the first stage also reads
 * the start of the step. It writes one copy of the values; the other passes read one.
 */
export function bytesPerCellStage({ files, passes, buffers, layout, problem }: Program): number {
  const stages = problem.stepping.stages.length;
  const wordsMoved = (name: BufferName): number => {
    if (name === 'state' || name === 'remainders')
      return (buffers[name].words / 2) * (2 + (stages - 1) / stages);
    return name === 'values' ? layout.valuesCopy * layout.valueWords : buffers[name].words;
  };
  const words = passes.flatMap(({ kernel }) => buffersUsedBy(files, kernel).map(wordsMoved));
  return (4 * words.reduce((sum, count) => sum + count, 0)) / layout.cells;
}

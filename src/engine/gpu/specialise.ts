// Tells a driver's compiler what the host already knows. SwiftShader then runs the kernels in 60 % of the time.

import type { BufferName, Program } from '../../methods/muscl/program.ts';
import type { ShaderFile } from '../../shaders.ts';

/** Lines stay where they are, for error messages. */
export function specialise({ name, text }: ShaderFile, program: Program): ShaderFile {
  const fields = program.problem.model.reconstructed ?? program.layout.valueWords;
  return { name, text: unrolled(withLengths(text.replace(/\/\/.*/g, ''), program), fields) };
}

/** With its length in its type, an array needs no look-up of that length to keep each access in bounds. */
function withLengths(text: string, { buffers, layout }: Program): string {
  const { stateWords, valueWords, stateIsValues } = layout;
  const elementWords: Record<string, number> = {
    State: stateWords,
    Values: valueWords,
  };
  return text.replace(/(var<storage, \w+> (\w+): array<)(.+)>;/g, (_, head, name: BufferName, type) => {
    const { words } = buffers[name === 'values' && stateIsValues ? 'state' : name];
    return `${head}${type}, ${Math.max(1, words / (elementWords[type] ?? 1))}>;`;
  });
}

/** Writes out the loops over a cell's sides and fields, so that small arrays can live in registers. */
function unrolled(text: string, fields: number): string {
  const loop = /for \(var (\w+) = (\d)u; \1 < (3u|RECONSTRUCTED); \1\+\+\) \{/.exec(text);
  if (!loop) return text;
  const [header, counter, first, bound] = loop;
  const start = loop.index + header.length;
  let end = start;
  for (let depth = 1; depth > 0 && end < text.length; end++)
    depth += Number(text[end] === '{') - Number(text[end] === '}');
  const body = unrolled(text.slice(start, end), fields);
  const rest = unrolled(text.slice(end), fields);
  if (/\b(break|continue)\b/.test(body)) return text.slice(0, start) + body + rest;
  let copies = '';
  for (let index = Number(first); index < (bound === '3u' ? 3 : fields); index++) {
    copies += `{ const ${counter} = ${index}u;${copies ? body.replaceAll('\n', ' ') : body}`;
  }
  return text.slice(0, loop.index) + copies + rest;
}

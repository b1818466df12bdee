// Address analysis: is an access the same in all lanes, evenly spaced across them, or a gather?

import type { Arithmetic } from './arithmetic.ts';
import { isConstant, type Node } from './graph.ts';

/** Loads may touch this many bytes before or after a buffer, so the memory must extend that far. */
export const MARGIN_BYTES = 1024;

/** `word + offset`; the offset is free, as part of the instruction. */
export interface Address {
  word: Node;
  offset: number;
}

export interface Addresses {
  lanes: Address[];
  /** The bytes from one lane to the next, unless the access is a gather. */
  step: number | undefined;
}

/** constant + Σ factor × node, modulo 2³². */
interface Sum {
  constant: number;
  terms: Map<Node, number>;
}

function expand(node: Node, factor: number, sum: Sum): Sum {
  const [a, b] = node.args;
  if (isConstant(node)) sum.constant = (sum.constant + Math.imul(factor, node.value)) | 0;
  else if (node.op === '+') expand(b, factor, expand(a, factor, sum));
  else if (node.op === '-') expand(b, -factor, expand(a, factor, sum));
  else if (node.op === '*' && isConstant(b)) expand(a, Math.imul(factor, b.value), sum);
  else if (node.op === 'shl' && isConstant(b)) expand(a, factor << b.value, sum);
  else if (node.op === 'unshift' && factor % 2 ** b.value === 0) expand(a, factor >> b.value, sum);
  else if (node.op === 'bitcast' && a.type !== 'f32') expand(a, factor, sum);
  else sum.terms.set(node, ((sum.terms.get(node) ?? 0) + factor) | 0);
  return sum;
}

const sumOf = (node: Node): Sum => expand(node, 1, { constant: 0, terms: new Map() });
const isGather = (sum: Sum): boolean =>
  [...sum.terms].some(([node, factor]) =>
    node.op === 'index' ? 4 * Math.abs(factor) > MARGIN_BYTES : !node.uniform,
  );

/**
 * The addresses `start + bytes` in the four lanes. `laneOf` gives one lane of a node as a word. Lanes outside `mask`
 * may hold any index, so a gather sends them to `start`; other accesses stay next to a running lane.
 */
export function locate(
  math: Arithmetic,
  start: number,
  bytes: Node,
  mask: Node,
  laneOf: (node: Node, lane: number) => Node,
): Addresses {
  let sum = sumOf(bytes);
  const gather = isGather(sum);
  if (gather && !isConstant(mask)) sum = sumOf(math.select(mask, bytes, math.constant('u32', 0)));
  // Terms that change least often come first, so that their sum leaves the loop.
  const terms = [...sum.terms].sort(([a], [b]) => a.home.depth - b.home.depth || a.id - b.id);
  const step = terms.find(([node]) => node.op === 'index')?.[1] ?? 0;
  // The instruction adds its offset without wrapping, so neither part of the address may be negative.
  const mayBeNegative = terms.some(([node, factor]) => factor < 0 || node.type === 'i32');

  const lanes = [0, 1, 2, 3].map((lane) => {
    const words = terms.map(([node, factor]) =>
      scale(math, laneOf(node, node.op === 'index' ? 0 : lane), factor),
    );
    let offset = start + sum.constant + lane * step;
    if (mayBeNegative || offset < 0 || offset >= 2 ** 32 - 2 ** 16 || words.length === 0) {
      words.unshift(math.word(offset));
      offset = 0;
    }
    return { word: words.reduce((a, b) => math.scalar('add', a, b)), offset };
  });
  return { lanes, step: gather ? undefined : step };
}

function scale(math: Arithmetic, word: Node, factor: number): Node {
  return factor === 1 ? word : math.scalar('mul', word, math.word(factor));
}

// Branches and loops for four invocations at once: run both sides, and merge the variables by masks.

import type { Arithmetic } from './arithmetic.ts';
import { type Assignment, Block, isConstant, type Node } from './graph.ts';
import { leavesOf, mapLeaves, type Value } from './values.ts';
import { VECTOR } from './wasm.ts';

/** A WGSL `var`: the value that it holds at the point of the program being translated. */
export interface Variable {
  id: number;
  value: Value;
}

/** A branch with more instructions than this is worth a test that skips it. */
const SKIP_COST = 16;
const SLOW: Record<string, number> = { '/': 6, sqrt: 6, constant: 0, bitcast: 0 };

type Changes = Map<Variable, Value>;

export class Control {
  /** The lanes that are running. Every block that loads or stores runs only if there is one. */
  mask: Node;
  private readonly math: Arithmetic;
  private variables = 0;
  /** What each variable held before the innermost branch wrote to it. */
  private previous: Changes = new Map();

  constructor(math: Arithmetic, mask: Node) {
    this.math = math;
    this.mask = mask;
  }

  declare(value: Value): Variable {
    return { id: this.variables++, value };
  }

  write(variable: Variable, value: Value): void {
    if (!this.previous.has(variable)) this.previous.set(variable, variable.value);
    variable.value = value;
  }

  /** Translates `body` into `block`, undoes its writes to outer variables, and returns them. */
  isolate(block: Block, body: () => void): Changes {
    const { previous, variables } = this;
    this.previous = new Map();
    this.math.within(block, body);
    const changes: Changes = new Map();
    for (const [variable, before] of this.previous) {
      if (variable.id < variables) changes.set(variable, variable.value);
      variable.value = before;
    }
    this.previous = previous;
    return changes;
  }

  /** Runs `body` in the lanes where `condition` holds. */
  when(condition: Node, body: () => void): void {
    if (isConstant(condition)) {
      if (condition.value) body();
      return;
    }
    const { math, mask } = this;
    const firstNew = math.nodes.length;
    const block = new Block(math.block);
    const active = condition.uniform ? condition : math.apply('&', mask, condition);
    if (!condition.uniform) this.mask = active;
    const changes = this.isolate(block, body);
    this.mask = mask;

    const results = [...changes.values()].flatMap(leavesOf);
    if (block.statements.length === 0 && !block.hasLoads && cost(results, firstNew) <= SKIP_COST) {
      this.merge(changes, (after, before) => math.select(condition, after, before));
      return;
    }
    const taken: Assignment[] = [];
    const skipped: Assignment[] = [];
    this.merge(changes, (after, before) => {
      let value = after;
      if (!condition.uniform) math.within(block, () => (value = math.select(condition, after, before)));
      if (value === before) return before;
      const joined = math.variable(before.type, value.uniform && before.uniform);
      taken.push([joined, value]);
      skipped.push([joined, before]);
      return joined;
    });
    block.statements.push({ kind: 'assign', assignments: taken });
    const otherwise = math.nested(() => math.add({ kind: 'assign', assignments: skipped }));
    math.add({ kind: 'if', condition: this.any(active), body: block, otherwise });
  }

  /**
   * Repeats `iteration` while the condition that it returns holds in a running lane. Which scalars change, and
   * which of those differ between lanes, is found by translating it again until nothing more is learnt.
   */
  repeat(iteration: () => Node): void {
    const { math } = this;
    /** For each leaf of a variable: absent if the loop leaves it alone, else whether it stays uniform. */
    const carried = new Map<Variable, (boolean | undefined)[]>();
    for (let settled = false; !settled; ) {
      const body = new Block(math.block, true);
      const entry: Assignment[] = [];
      const starts: Changes = new Map();
      let running = this.mask;
      const changes = this.isolate(body, () => {
        for (const [variable, uniform] of carried) {
          let leaf = 0;
          const start = mapLeaves([variable.value], (before) => {
            const isUniform = uniform[leaf++];
            if (isUniform === undefined) return before;
            entry.push([math.variable(before.type, isUniform), before]);
            return entry[entry.length - 1][0];
          });
          starts.set(variable, start);
          this.write(variable, start);
        }
        running = this.any(math.apply('&', this.mask, iteration()));
      });

      settled = true;
      const again = math.variable('word', true, body);
      const next: Assignment[] = [[again, running]];
      for (const [variable, value] of changes) {
        const uniform = carried.get(variable) ?? [];
        carried.set(variable, uniform);
        const start = leavesOf(starts.get(variable) ?? variable.value);
        leavesOf(value).forEach((after, leaf) => {
          if (after === start[leaf] && uniform[leaf] === undefined) return;
          const isUniform = after.uniform && start[leaf].uniform;
          if (uniform[leaf] !== isUniform) settled = false;
          uniform[leaf] = isUniform;
          next.push([start[leaf], after]);
        });
      }
      if (!settled) continue;

      this.merge(changes, (after, before) => {
        if (after === before) return before;
        next.push([math.variable(before.type, after.uniform), after]);
        return next[next.length - 1][0];
      });
      body.statements.push({ kind: 'assign', assignments: next });
      math.add({ kind: 'assign', assignments: entry });
      math.add({ kind: 'loop', body, again });
    }
  }

  private merge(changes: Changes, join: (after: Node, before: Node) => Node): void {
    for (const [variable, value] of changes) this.write(variable, mapLeaves([value, variable.value], join));
  }

  private any(condition: Node): Node {
    return this.math.pure('any', 'word', VECTOR.anyTrue, [condition]);
  }
}

/** Roughly how many instructions, from `firstNew` on, it takes to compute `results`. */
function cost(results: Node[], firstNew: number): number {
  const needed = new Set(results);
  let total = 0;
  for (const node of needed) {
    if (node.id < firstNew || node.home.depth === 0) continue;
    total += SLOW[node.op] ?? 1;
    for (const arg of node.args) needed.add(arg);
  }
  return total;
}

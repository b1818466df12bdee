// Pass 4: writes the scheduled graph as the body of a WebAssembly function.

import type { Block, Graph, Node, Statement } from './graph.ts';
import { schedule } from './schedule.ts';
import { type Bytes, CONTROL, I32, LOCAL, unsigned, V128, VOID, type WasmFunction } from './wasm.ts';

const PARAMETERS = 3;

export function emit(graph: Graph): WasmFunction {
  const { uses, before } = schedule(graph);
  const code: Bytes = [];
  const locals: number[] = [];
  const slots = new Map<Node, number>();

  const access = (instruction: number, node: Node): void => {
    let slot = node.op === 'parameter' ? node.value : slots.get(node);
    if (slot === undefined) {
      slot = PARAMETERS + locals.push(node.type === 'word' ? I32 : V128) - 1;
      slots.set(node, slot);
    }
    code.push(instruction, ...unsigned(slot));
  };

  /** The nodes placed before the current statement that are still to be computed. */
  let pending = new Set<Node>();
  const compute = (node: Node): void => {
    pending.delete(node);
    node.args.forEach(push);
    code.push(...node.code);
  };
  const push = (node: Node): void => {
    if (pending.has(node)) {
      compute(node);
      if (uses.get(node) !== 1) access(LOCAL.tee, node);
    } else if (slots.has(node) || node.op === 'variable' || node.op === 'parameter') access(LOCAL.get, node);
    else code.push(...node.code);
  };
  /** Computes what is left into locals, users first so that their arguments can stay on the stack. */
  const flushStack = (): void => {
    const args = new Set([...pending].flatMap((node) => node.args));
    for (const node of [...pending].filter((candidate) => !args.has(candidate))) {
      compute(node);
      access(LOCAL.set, node);
    }
  };

  const emitStatement = (statement: Statement): void => {
    pending = new Set(before.get(statement));
    switch (statement.kind) {
      case 'pin':
        flushStack();
        break;
      case 'effect':
        statement.args.forEach(push);
        code.push(...statement.code);
        break;
      case 'assign': {
        const needed = statement.assignments.filter(([variable]) => uses.has(variable));
        for (const [, value] of needed) push(value);
        for (const [variable] of needed.reverse()) access(LOCAL.set, variable);
        break;
      }
      case 'if':
        flushStack();
        push(statement.condition);
        code.push(CONTROL.if, VOID);
        emitBlock(statement.body);
        if (statement.otherwise) {
          code.push(CONTROL.else);
          emitBlock(statement.otherwise);
        }
        code.push(CONTROL.end);
        break;
      case 'loop':
        flushStack();
        code.push(CONTROL.loop, VOID);
        emitBlock(statement.body);
        push(statement.again);
        code.push(CONTROL.branchIf, 0, CONTROL.end);
    }
  };
  const emitBlock = (block: Block): void => block.statements.forEach(emitStatement);

  emitBlock(graph.root);
  return { locals, code };
}

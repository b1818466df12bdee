import { call, dependsOn, fingerprint } from '../../formula/algebra.ts';
import { evaluator } from '../../formula/evaluate.ts';
import type { Expression } from '../../formula/expression.ts';
import { stageOf } from '../../formula/regroup.ts';
import { newScope, type SiteScope } from '../inputs.ts';

/** The same expression with its spatial parts evaluated somewhere else: `move` alters a copy of the scope. */
export function relocated(expression: Expression, move: (scope: SiteScope) => void): Expression {
  // Parts that are alike stay one part, and so one table.
  const parts = new Map<string, Expression>();
  const visit = (node: Expression): Expression => {
    if (!dependsOn(node, 'space')) return node;
    if (node.kind === 'call' && stageOf(node) === 'shader') return call(node.name, ...node.args.map(visit));
    const part = parts.get(fingerprint(node)) ?? movedPart(node, move);
    parts.set(fingerprint(node), part);
    return part;
  };
  return visit(expression);
}

function movedPart(part: Expression, move: (scope: SiteScope) => void): Expression {
  const evaluate = evaluator(part);
  const moved = newScope();
  return {
    kind: 'data',
    varies: 'space',
    at(scope) {
      moved.x = scope.x;
      moved.y = scope.y;
      moved.cell = scope.cell;
      moved.site = (scope as SiteScope).site;
      move(moved);
      return evaluate(moved);
    },
  };
}

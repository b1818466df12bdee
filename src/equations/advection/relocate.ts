import { call, constant, dependsOn, fingerprint } from '../../formula/algebra.ts';
import { evaluator } from '../../formula/evaluate.ts';
import type { Expression } from '../../formula/expression.ts';
import { stageOf } from '../../formula/regroup.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { scaledNormal } from '../../mesh/sides.ts';
import { type Input, newScope, type SiteScope } from '../inputs.ts';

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

/** An input on boundary edges, as its mean along each by Gauss's two-point rule. */
export function meanAlongEdges(mesh: Mesh, input: Input): Input {
  const atPoints = [-1, 1].map((sign) =>
    relocated(input.expression, (scope) => {
      const side = mesh.boundarySides[scope.site];
      scope.x -= (sign * scaledNormal(mesh, side, 1)) / Math.sqrt(12);
      scope.y += (sign * scaledNormal(mesh, side, 0)) / Math.sqrt(12);
    }),
  );
  return { ...input, expression: call('*', constant(1 / 2), call('+', ...atPoints)) };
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

import { call, constant, dependsOn } from '../formula/algebra.ts';
import type { Expression } from '../formula/expression.ts';
import type { Boundary, Mesh } from '../mesh/mesh.ts';
import { bySite, type Input } from './inputs.ts';

/** What a case asks for on some of the mesh's boundaries. */
export interface Condition {
  /** Its key in the case: a boundary's name, or `*`. */
  key: string;
  type: string;
  values: Record<string, Expression | undefined>;
  boundaries: Boundary[];
}

export function edgesOf({ boundaries }: Condition): number[] {
  return boundaries.flatMap(({ first, count }) => Array.from({ length: count }, (_, i) => first + i));
}

/** The boundary conditions, by boundary edge. */
export class Conditions {
  readonly all: readonly Condition[];
  private readonly mesh: Mesh;
  private readonly byEdge: Uint32Array;

  constructor(mesh: Mesh, all: readonly Condition[]) {
    this.all = all;
    this.mesh = mesh;
    this.byEdge = new Uint32Array(mesh.boundarySides.length);
    all.forEach((condition, index) => {
      for (const { first, count } of condition.boundaries) this.byEdge.fill(index, first, first + count);
    });
  }

  at(edge: number): Condition {
    return this.all[this.byEdge[edge]];
  }

  map(change: (condition: Condition) => Condition): Conditions {
    return new Conditions(this.mesh, this.all.map(change));
  }

  /** The types in use. */
  get types(): string[] {
    return [...new Set(this.all.map((condition) => condition.type))];
  }

  /** The value given for `key`, less `background`. Where there is none, it is what the caller passes as the state. */
  given(key: string, background = 0): Input {
    let expression: Expression = { kind: 'variable', name: 'state' };
    for (const condition of this.all) {
      const value = condition.values[key];
      if (!value) continue;
      const applies = bySite((edge) => Number(this.at(edge) === condition));
      expression = call(
        '?:',
        applies,
        onlyWhere(applies, call('-', value, constant(background))),
        expression,
      );
    }
    return { on: 'edges', expression, takesState: true };
  }
}

/** Spatial parts are tabulated on every boundary edge, but data need only cover the edges that it is for. */
export function onlyWhere(applies: Expression, value: Expression): Expression {
  if (!dependsOn(value, 'space')) return value;
  if (value.kind !== 'call' || !dependsOn(value, 'time')) return call('?:', applies, value, constant(0));
  return call(value.name, ...value.args.map((part) => onlyWhere(applies, part)));
}

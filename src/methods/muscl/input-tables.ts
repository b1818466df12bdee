import { type Input, liveSampler, newScope, type Sampler, type Sites } from '../../equations/inputs.ts';
import { evaluator } from '../../formula/evaluate.ts';
import type { Expression, Scope } from '../../formula/expression.ts';
import { toWgsl } from '../../formula/wgsl.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import type { Layout } from './layout.ts';

const PARAMETERS: Record<Sites, string[]> = {
  cells: ['cell: u32'],
  sides: ['cell: u32', 'k: u32'],
  edges: ['edge: u32'],
};

/**
 * Turns inputs into WGSL functions. The parts of their formulas that depend on x and y alone become
 * planes of a table, and those that depend on t alone become entries of `stage.times`; both come from f64.
 */
export class InputTables {
  readonly wgsl: string;
  readonly cellPlanes: ((cell: number) => number)[] = [];
  readonly edgePlanes: ((edge: number) => number)[] = [];
  private readonly timeParts: ((scope: Scope) => number)[] = [];
  private readonly scope = newScope();
  private readonly mesh: Mesh;

  constructor(mesh: Mesh, inputs: Record<string, Input>) {
    this.mesh = mesh;
    const functions = Object.entries(inputs).map(([name, { on, expression, takesState }]) => {
      const parameters = [...(on ? PARAMETERS[on] : []), ...(takesState ? ['own: f32'] : [])];
      const body = toWgsl(expression, {
        space: (part) => this.addPlanes(on, part),
        time: (part) => this.addTimePart(part),
        state: 'own',
      });
      return `fn ${name}(${parameters.join(', ')}) -> f32 { return ${body}; }`;
    });
    this.wgsl = functions.join('\n');
  }

  get timeCount(): number {
    return this.timeParts.length;
  }

  writeTimes(t: number, words: Float32Array, first: number): void {
    this.scope.t = t;
    for (let i = 0; i < this.timeParts.length; i++) words[first + i] = this.timeParts[i](this.scope);
  }

  fillCells({ cells, stride }: Layout, words: Float32Array): void {
    fillPlanes(this.cellPlanes, cells, stride, words);
  }

  fillEdges({ edges, edgeStride }: Layout, words: Float32Array): void {
    fillPlanes(this.edgePlanes, edges, edgeStride, words);
  }

  private addPlanes(on: Sites | undefined, expression: Expression): string {
    if (!on) throw new Error('An input without sites cannot depend on x or y.');
    const value: Sampler = liveSampler(this.mesh, { on, expression });
    if (on === 'edges')
      return `edgeTables[${this.edgePlanes.push((edge) => value(edge, 0)) - 1}u * EDGE_STRIDE + edge]`;
    if (on === 'cells')
      return `cellTables[${this.cellPlanes.push((cell) => value(cell, 0)) - 1}u * STRIDE + cell]`;
    const first = this.cellPlanes.length;
    for (let k = 0; k < 3; k++) this.cellPlanes.push((cell) => value(3 * cell + k, 0));
    return `cellTables[(${first}u + k) * STRIDE + cell]`;
  }

  private addTimePart(part: Expression): string {
    const index = this.timeParts.push(evaluator(part)) - 1;
    return `stage.times[${index >> 2}][${index & 3}]`;
  }
}

function fillPlanes(
  planes: ((site: number) => number)[],
  count: number,
  stride: number,
  words: Float32Array,
): void {
  planes.forEach((value, plane) => {
    for (let site = 0; site < count; site++) words[plane * stride + site] = value(site);
  });
}

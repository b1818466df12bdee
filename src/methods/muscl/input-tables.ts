import { aligned, asFloats, strideOf, type Table } from '../../engine/method.ts';
import {
  type Input,
  type Inputs,
  liveSampler,
  newScope,
  type Sampler,
  type Sites,
} from '../../equations/inputs.ts';
import { evaluator } from '../../formula/evaluate.ts';
import type { Expression, Scope } from '../../formula/expression.ts';
import { toWgsl } from '../../formula/wgsl.ts';
import type { Mesh } from '../../mesh/mesh.ts';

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
  private readonly cellPlanes: ((cell: number) => number)[] = [];
  private readonly edgePlanes: ((edge: number) => number)[] = [];
  private readonly timeParts: ((scope: Scope) => number)[] = [];
  private readonly scope = newScope();
  private readonly mesh: Mesh;

  constructor(mesh: Mesh, inputs: Inputs) {
    this.mesh = mesh;
    const functions = Object.entries(inputs).map(([name, input]) => {
      const list = [input].flat();
      const [{ on, takesState }] = list;
      const parameters = [
        ...(Array.isArray(input) ? ['which: u32'] : []),
        ...(on ? PARAMETERS[on] : []),
        ...(takesState ? ['own: f32'] : []),
      ];
      const returns = list.map((each, index) =>
        index + 1 < list.length
          ? `if (which == ${index}u) { return ${this.translate(each)}; }`
          : `return ${this.translate(each)};`,
      );
      return `fn ${name}(${parameters.join(', ')}) -> f32 { ${returns.join(' ')} }`;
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

  get tables(): Record<string, Table> {
    const [cells, edges] = [this.mesh.cellCount, this.mesh.boundarySides.length];
    return {
      cellTables: tableOf(this.cellPlanes, cells, strideOf({ size: cells })),
      edgeTables: tableOf(this.edgePlanes, edges, aligned(edges)),
    };
  }

  private translate({ on, expression }: Input): string {
    return toWgsl(expression, {
      space: (part) => this.addPlanes(on, part),
      time: (part) => this.addTimePart(part),
      state: 'own',
    });
  }

  private addPlanes(on: Sites | undefined, expression: Expression): string {
    if (!on) throw new Error('An input without sites cannot depend on x or y.');
    const value: Sampler = liveSampler(this.mesh, { on, expression });
    if (on === 'edges')
      return `edgeTables[${this.edgePlanes.push((edge) => value(edge, 0)) - 1}u * EDGE_STRIDE + edge]`;
    if (on === 'cells')
      return `cellTables[${this.cellPlanes.push((cell) => value(cell, 0)) - 1}u * STRIDE + cell]`;
    const first = this.cellPlanes.length;
    const { sidesPerCell } = this.mesh;
    for (let k = 0; k < sidesPerCell; k++) this.cellPlanes.push((cell) => value(sidesPerCell * cell + k, 0));
    return `cellTables[(${first}u + k) * STRIDE + cell]`;
  }

  private addTimePart(part: Expression): string {
    const index = this.timeParts.push(evaluator(part)) - 1;
    return `stage.times[${index >> 2}][${index & 3}]`;
  }
}

function tableOf(planes: ((site: number) => number)[], count: number, stride: number): Table {
  return {
    type: 'f32',
    words: planes.length * stride,
    isReloaded: true,
    fill(words) {
      const floats = asFloats(words);
      planes.forEach((value, plane) => {
        for (let site = 0; site < count; site++) floats[plane * stride + site] = value(site);
      });
    },
  };
}

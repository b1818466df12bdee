import { aligned, asFloats, strideOf, type Table, type TimeParts } from '../../engine/method.ts';
import {
  type Input,
  type Inputs,
  liveSampler,
  newScope,
  type Sampler,
  type Sites,
} from '../../equations/inputs.ts';
import type { Forcing } from '../../forcing/forcing.ts';
import { usesFrames } from '../../formula/algebra.ts';
import { evaluator } from '../../formula/evaluate.ts';
import type { Expression, Scope } from '../../formula/expression.ts';
import { toWgsl } from '../../formula/wgsl.ts';
import type { Mesh } from '../../mesh/mesh.ts';

type Plane = (site: number) => number;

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
  /** By table. What comes from frames of data is kept apart, so that nothing else is loaded again with them. */
  private readonly planes: Record<string, Plane[]> = {
    cellTables: [],
    edgeTables: [],
    cellFrames: [],
    edgeFrames: [],
  };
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

  timesUnder(forcing: Forcing): TimeParts {
    const { scope, timeParts } = this;
    return {
      count: timeParts.length,
      write(t, words, first) {
        scope.t = t;
        for (let i = 0; i < timeParts.length; i++) words[first + i] = timeParts[i](scope);
      },
      during: (step, work) => forcing.during(step, work),
      isPointwise: (from, to) => forcing.isPointwise(from, to),
    };
  }

  get tables(): Record<string, Table> {
    const [cells, edges] = [this.mesh.cellCount, this.mesh.boundarySides.length];
    const tables = Object.entries(this.planes).map(([name, planes]) => {
      const table = name.startsWith('cell')
        ? tableOf(planes, cells, strideOf({ size: cells }))
        : tableOf(planes, edges, aligned(edges));
      return [name, { ...table, isReloaded: name.endsWith('Frames') }];
    });
    return Object.fromEntries(tables);
  }

  private translate({ on, expression }: Input): string {
    return toWgsl(expression, {
      space: (part) => this.addPlanes(on, part, usesFrames(expression) ? 'Frames' : 'Tables'),
      time: (part) => this.addTimePart(part),
      state: 'own',
    });
  }

  private addPlanes(on: Sites | undefined, expression: Expression, kind: 'Tables' | 'Frames'): string {
    if (!on) throw new Error('An input without sites cannot depend on x or y.');
    const value: Sampler = liveSampler(this.mesh, { on, expression });
    const table = `${on === 'edges' ? 'edge' : 'cell'}${kind}`;
    const first = this.planes[table].length;
    const count = on === 'sides' ? this.mesh.sidesPerCell : 1;
    for (let k = 0; k < count; k++) this.planes[table].push((site) => value(count * site + k, 0));
    if (on === 'edges') return `${table}[${first}u * EDGE_STRIDE + edge]`;
    return `${table}[(${first}u${on === 'sides' ? ' + k' : ''}) * STRIDE + cell]`;
  }

  private addTimePart(part: Expression): string {
    const index = this.timeParts.push(evaluator(part)) - 1;
    return `stage.times[${index >> 2}][${index & 3}]`;
  }
}

function tableOf(planes: Plane[], count: number, stride: number): Table {
  return {
    type: 'f32',
    words: planes.length * stride,
    fill(words) {
      const floats = asFloats(words);
      planes.forEach((value, plane) => {
        for (let site = 0; site < count; site++) floats[plane * stride + site] = value(site);
      });
    },
  };
}

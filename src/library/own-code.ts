// Fits a user's fluxes, boundary types and source to the hooks of a model, in WGSL and in f64.

import type { Quantity } from '../data/schema.ts';
import { type Context, type Ghost, ghostName, type Model, type Physics } from '../equations/equation.ts';
import { type Inputs, type Sites, sampler } from '../equations/inputs.ts';
import { frameOf, normalInputs } from '../equations/normals.ts';
import { InputError } from '../errors.ts';
import type { Expression } from '../formula/expression.ts';
import type { ShaderFile } from '../shaders.ts';
import type { EquationDefinition } from './definitions.ts';
import type { OwnWgsl } from './own-wgsl.ts';

/** The prefix of the user's names, and the types that are declared for the user. */
export const PREFIX = 'own_';
export const GIVEN_TYPES = ['State', 'Exchange', 'Parameters'];

export const SIGNATURES = {
  fluxes: '(State, State, vec2f, Parameters) -> Exchange',
  boundaries: '(State, State, vec2f, Parameters) -> State',
  source: '(State, Parameters) -> Exchange',
};

const SITE_ARGUMENTS = { cells: 'cell', sides: 'cell, k', edges: 'edge' };

/** Each method that returns a twin also adds its WGSL to `shaders`, and what that reads to `inputs`. */
export class OwnCode {
  readonly inputs: Inputs = {};
  private readonly lines: string[];
  private readonly definition: EquationDefinition;
  private readonly wgsl: OwnWgsl;
  private readonly context: Context;
  /** The user's state: the name of each entry, and its places in the model's values. */
  private readonly variables: [string, number[]][];
  private readonly parameters: [string, Expression][];

  constructor(
    definition: EquationDefinition,
    wgsl: OwnWgsl,
    variables: NonNullable<Model['variables']>,
    options: Record<string, unknown>,
    context: Context,
  ) {
    this.definition = definition;
    this.wgsl = wgsl;
    this.context = context;
    this.variables = Object.entries(variables);
    this.parameters = Object.entries(definition.parameters ?? {}).map(([name, fallback]) => [
      name,
      context.formulas.expression((options[name] ?? fallback) as Quantity, `equation.${name}`),
    ]);
    const members = this.parameters.map(([name]) => `${name}: f32`).join(', ');
    this.lines = [
      `alias own_State = array<f32, ${this.variables.length}>;`,
      'struct own_Exchange { amount: own_State, speed: f32 }',
      `struct own_Parameters { ${members || 'none: f32'} }`,
      `fn variablesOf(v: Values) -> own_State { return own_State(${this.each((_, [place]) => `v[${place}]`)}); }`,
    ];
  }

  get shaders(): ShaderFile[] {
    return [this.wgsl.file, { name: `(${this.definition.type})`, text: this.lines.join('\n') }];
  }

  flux(name: string): Physics['edgeFlux'] {
    const { mesh } = this.context;
    const solve = this.definition.fluxes?.[name] as NonNullable<EquationDefinition['fluxes']>[string];
    const parameters = this.parametersOn('sides');
    Object.assign(this.inputs, normalInputs(mesh));
    this.lines.push(`fn edgeFlux(cell: u32, k: u32, centre: Values, inner: Values, outer: Values) -> Exchange {
      let frame = frameOf(cell, k);
      let flux = ${PREFIX}${name}(variablesOf(inner), variablesOf(outer), frame.normal, ${parameters.wgsl});
      return Exchange(State(${this.each((i) => `frame.length * flux.amount[${i}]`)}), frame.length * abs(flux.speed));
    }`);
    return (side, t, _centre, inner, outer, flux) => {
      const { nx, ny, length } = frameOf(mesh, side);
      const found = solve(this.variablesOf(inner), this.variablesOf(outer), [nx, ny], parameters.at(side, t));
      this.check(name, found?.amount, found?.speed);
      for (let i = 0; i < flux.length; i++) flux[i] = length * found.amount[i];
      return length * Math.abs(found.speed);
    };
  }

  /** Without a function of this name, the ghost takes the given values. */
  ghost(type: string): Ghost {
    const { mesh, conditions } = this.context;
    const rule = this.definition.boundaries?.[type];
    const parameters = this.parametersOn('edges');
    const inputs = this.variables.map(([name]) => conditions.given(name));
    const given = inputs.map((input) => sampler(mesh, input));
    const { boundaryNormalX: ownNormalX, boundaryNormalY: ownNormalY } = normalInputs(mesh);
    // A function for each compiles several times sooner than one for the list.
    for (const [i, input] of inputs.entries()) this.inputs[`givenVariable${i}`] = input;
    Object.assign(this.inputs, { ownNormalX, ownNormalY });
    const stores = this.variables.flatMap(([, [place, ...others]], i) => [
      `outer[${place}] = beyond[${i}];`,
      ...others.map((other) => `outer[${other}] += pinned(beyond[${i}] - inner[${place}]);`),
    ]);
    const call = `${PREFIX}${type}(variablesOf(inner), given, vec2f(ownNormalX(edge), ownNormalY(edge)), ${parameters.wgsl})`;
    this.lines.push(`fn ${ghostName(type)}(edge: u32, inner: Values) -> Values {
      let given = own_State(${this.each((i, [place]) => `givenVariable${i}(edge, inner[${place}])`)});
      let beyond = ${rule ? call : 'given'};
      var outer = inner; ${stores.join(' ')} return outer;
    }`);
    return (edge, inner, outer, t) => {
      const { nx, ny } = frameOf(mesh, mesh.boundarySides[edge]);
      const inside = this.variablesOf(inner);
      const values = inside.map((own, i) => given[i](edge, t, own));
      const beyond = rule ? rule(inside, values, [nx, ny], parameters.at(edge, t)) : values;
      this.check(type, beyond);
      outer.set(inner);
      this.variables.forEach(([, [place, ...others]], i) => {
        outer[place] = beyond[i];
        for (const other of others) outer[other] += beyond[i] - inner[place];
      });
    };
  }

  source(): Physics['source'] {
    const { source } = this.definition;
    if (!source) return undefined;
    const parameters = this.parametersOn('cells');
    this.lines.push(`fn source(cell: u32, centre: Values) -> Exchange {
      let gain = ${PREFIX}source(variablesOf(centre), ${parameters.wgsl});
      return Exchange(State(${this.each((i) => `gain.amount[${i}]`)}), abs(gain.speed));
    }`);
    return (cell, t, centre, gain) => {
      const found = source(this.variablesOf(centre), parameters.at(cell, t));
      this.check('source', found?.amount, found?.speed);
      gain.set(found.amount);
      return Math.abs(found.speed);
    };
  }

  private parametersOn(on: Sites): { wgsl: string; at(site: number, t: number): Record<string, number> } {
    const inputs = this.parameters.map(([name, expression]) => ({
      on,
      expression,
      where: `equation.${name}`,
    }));
    const samplers = inputs.map((input) => sampler(this.context.mesh, input));
    if (inputs.length > 0) this.inputs[`${on}Parameter`] = inputs;
    return {
      wgsl: `own_Parameters(${inputs.map((_, i) => `${on}Parameter(${i}u, ${SITE_ARGUMENTS[on]})`).join(', ')})`,
      at: (site, t) => Object.fromEntries(this.parameters.map(([name], i) => [name, samplers[i](site, t)])),
    };
  }

  private variablesOf(values: Float64Array): number[] {
    return this.variables.map(([, [place]]) => values[place]);
  }

  private each(entry: (index: number, places: number[]) => string): string {
    return this.variables.map(([, places], index) => entry(index, places)).join(', ');
  }

  private check(name: string, ...[state, ...speed]: [ArrayLike<number> | undefined, ...unknown[]]): void {
    if (state?.length === this.variables.length && speed.every((each) => typeof each === 'number')) return;
    const list = `a list of ${this.variables.length} numbers`;
    throw new InputError(
      `The function "${name}" of ${this.definition.type} must return ${speed.length > 0 ? `{ amount, speed }, with ${list} and a number` : list}.`,
    );
  }
}

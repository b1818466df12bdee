// From a user's definition to an equation like the built-in ones.
import * as z from 'zod';
import { keyed, quantity } from '../data/schema.ts';
import { print, renamed, scan } from '../engine/compiler/tokens.ts';
import { type Equation, ghostName, inOrder, type Model, plainField } from '../equations/equation.ts';
import { checkNames, zeroByDefault } from '../equations/tracers.ts';
import { InputError } from '../errors.ts';
import { shader } from '../shaders.ts';
import type { EquationDefinition } from './definitions.ts';
import { GIVEN_TYPES, OwnCode, PREFIX, SIGNATURES } from './own-code.ts';
import { OwnWgsl } from './own-wgsl.ts';

/** The other equations' fluxes are tied to their flow, their bed or their formula. */
const TAKE_FLUXES = ['euler', 'barotropic'];

/** `builtIn` is the equation of the same type, if there is one. A definition with components stands in its place. */
export function equationOf(definition: EquationDefinition, where: string, builtIn?: Equation): Equation {
  const { type, components, parameters = {}, fluxes = {}, boundaries = {}, source } = definition;
  const refuse = (key: string, problem: string): InputError => new InputError(`${where}.${key}: ${problem}`);
  if (typeof type !== 'string' || !/^[a-z][a-z\d-]*$/.test(type))
    throw refuse('type', 'give the equation a name of small letters, digits and hyphens.');
  const wgsl = new OwnWgsl(`${where}.wgsl`, definition.wgsl, PREFIX, GIVEN_TYPES);
  if (Object.keys(parameters).length > 0)
    checkNames(Object.keys(parameters), `${where}.parameters`, ['flux']);
  for (const kind of ['fluxes', 'boundaries'] as const) {
    for (const [name, twin] of Object.entries(definition[kind] ?? {})) {
      if (typeof twin !== 'function') throw refuse(`${kind}.${name}`, 'this must be a function.');
      wgsl.twinOf(name, SIGNATURES[kind]);
    }
  }
  if ('periodic' in boundaries)
    throw refuse('boundaries.periodic', 'every equation has this type. Choose another name.');
  if (source) wgsl.twinOf('source', SIGNATURES.source);
  else if (wgsl.has('source')) throw refuse('source', 'the WGSL has a source, so give its twin in f64 here.');

  const hasFlux = Object.keys(fluxes).length > 0;
  if (components) {
    checkNames(components, `${where}.components`);
    if (!hasFlux) throw refuse('fluxes', 'a new equation needs a flux.');
    return newEquation(definition, components, wgsl);
  }
  if (!builtIn) throw refuse('components', `"${type}" is a new equation, so name its conserved quantities.`);
  if (source) throw refuse('source', 'only a new equation can have one.');
  if (hasFlux && !TAKE_FLUXES.includes(type))
    throw refuse('fluxes', `fluxes can be added to ${TAKE_FLUXES.join(' and ')} only.`);
  return extended(builtIn, definition, wgsl);
}

/** The keys that a definition adds to the case's `equation`. */
function keysOf(
  { parameters = {}, fluxes = {} }: EquationDefinition,
  builtIn: z.ZodRawShape = {},
): z.ZodRawShape {
  const known = (builtIn.flux as z.ZodOptional<z.ZodEnum> | undefined)?.unwrap().options ?? [];
  const names = [...known, ...Object.keys(fluxes)].map(String);
  const added = Object.entries(parameters).map(([name, fallback]) => [
    name,
    fallback === null ? quantity : quantity.optional(),
  ]);
  return {
    ...Object.fromEntries(added),
    ...builtIn,
    ...(names.length > 0 && { flux: z.enum(names).optional() }),
  };
}

function newEquation(definition: EquationDefinition, components: readonly string[], wgsl: OwnWgsl): Equation {
  const types = ['open', ...Object.keys(definition.boundaries ?? {})];
  return {
    type: definition.type,
    description: 'defined by the program',
    schema: keyed({ type: z.literal(definition.type), ...keysOf(definition) }),
    initial: zeroByDefault(components),
    boundaries: Object.fromEntries(types.map((type) => [type, components])),
    define(options, context) {
      const code = new OwnCode(definition, wgsl, inOrder(components), options, context);
      const physics: Model['physics'] = {
        toValues: (_cell, state, values) => values.set(state),
        edgeFlux: code.flux((options.flux as string | undefined) ?? Object.keys(definition.fluxes ?? {})[0]),
        ghosts: Object.fromEntries(context.conditions.types.map((type) => [type, code.ghost(type)])),
        source: code.source(),
      };
      return {
        conserved: [...components],
        valueCount: components.length,
        valuesAreState: true,
        fluxPerEdge: true,
        fields: components.map((name, place) => plainField(name, place)),
        steady: false,
        hasSource: physics.source !== undefined,
        inputs: code.inputs,
        shaders: [shader('equations/normals'), ...code.shaders],
        initialState: (given, _cell, state) => state.set(given),
        physics,
      };
    },
  };
}

/** What a definition adds takes the place of anything built in that has its name, so a later release cannot clash. */
function extended(builtIn: Equation, definition: EquationDefinition, wgsl: OwnWgsl): Equation {
  const { fluxes = {}, boundaries = {} } = definition;
  const withTypes = (keys: Pick<Equation, 'initial' | 'boundaries'>): Equation['boundaries'] => {
    const variables = Object.keys(keys.initial).filter((key) => key !== 'level');
    return {
      ...keys.boundaries,
      ...Object.fromEntries(Object.keys(boundaries).map((type) => [type, variables])),
    };
  };
  return {
    ...builtIn,
    schema: keyed(keysOf(definition, builtIn.schema.shape)),
    keysFor(options, method) {
      const keys = { ...builtIn, ...builtIn.keysFor?.(options, method) };
      return { initial: keys.initial, boundaries: withTypes(keys) };
    },
    define(options, context) {
      const flux = Object.keys(fluxes).find((name) => name === options.flux);
      const types = context.conditions.types.filter((type) => Object.hasOwn(boundaries, type));
      if (!flux && types.length === 0) return builtIn.define(options, context);
      if (context.method !== 'muscl')
        throw new InputError(
          `method: an added flux or boundary type needs the method muscl, not ${context.method}.`,
        );
      // The built-in equation takes the added types for open boundaries.
      const conditions = context.conditions.map((condition) =>
        types.includes(condition.type) ? { ...condition, type: 'open' } : condition,
      );
      const model = builtIn.define(flux ? { ...options, flux: 'hll' } : options, {
        ...context,
        conditions,
        needsWholeValues: true,
      });
      if (!model.variables)
        throw new InputError(
          `boundaries: the added type "${types[0]}" cannot be used with diffusion, which needs a value on the boundary. Use "open" or "wall".`,
        );
      const code = new OwnCode(definition, wgsl, model.variables, options, context);
      const physics = {
        ...model.physics,
        ...(flux && { edgeFlux: code.flux(flux) }),
        ghosts: {
          ...model.physics.ghosts,
          ...Object.fromEntries(types.map((type) => [type, code.ghost(type)])),
        },
      };
      const replaced = new Map(
        [...(flux ? ['edgeFlux'] : []), ...types.map(ghostName)].map((name) => [name, `builtIn_${name}`]),
      );
      const shaders = model.shaders.map(({ name, text }) => ({
        name,
        text: print(renamed(scan(text), replaced)),
      }));
      return {
        ...model,
        fluxPerEdge: flux !== undefined,
        isDonor: undefined,
        inputs: { ...model.inputs, ...code.inputs },
        shaders: [...shaders, ...code.shaders],
        physics,
      };
    },
  };
}

import { BUILT_IN, type Registry } from '../case/registry.ts';
import { InputError } from '../errors.ts';
import type { Additions } from './definitions.ts';
import { equationOf } from './own-equation.ts';
import { schemesOf } from './own-limiter.ts';

/** What a program adds takes the place of anything built in that has the same name. */
export function registryWith({ equations = [], schemes = [] }: Additions): Registry {
  for (const [key, list] of Object.entries({ equations, schemes })) {
    if (!Array.isArray(list) || list.some((entry) => typeof entry !== 'object' || entry === null))
      throw new InputError(`${key}: expected a list of definitions.`);
  }
  const ownEquations = equations.map((definition, i) =>
    equationOf(
      definition,
      `equations[${i}]`,
      BUILT_IN.equations.find(({ type }) => type === definition.type),
    ),
  );
  const ownSchemes = schemes.flatMap((definition, i) => schemesOf(definition, `schemes[${i}]`));
  return {
    equations: merged(BUILT_IN.equations, ownEquations, ({ type }) => type, 'equations'),
    schemes: merged(BUILT_IN.schemes, ownSchemes, ({ name }) => name, 'schemes'),
  };
}

function merged<Entry>(
  builtIn: readonly Entry[],
  own: Entry[],
  nameOf: (entry: Entry) => string,
  key: string,
): Entry[] {
  const names = own.map(nameOf);
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated)
    throw new InputError(`${key}: "${repeated}" is defined twice. Join the definitions, or rename one.`);
  return [...builtIn.filter((entry) => !names.includes(nameOf(entry))), ...own];
}

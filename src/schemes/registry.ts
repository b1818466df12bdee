import type { Model } from '../equations/equation.ts';
import { InputError, suggest } from '../errors.ts';
import { barthJespersen, bounded } from './bounded.ts';
import { firstOrder } from './first-order.ts';
import { monoslopeSchemes } from './monoslope.ts';
import { multislopeSchemes } from './multislope.ts';
import { optimalSchemes } from './optimal.ts';
import type { Scheme } from './scheme.ts';

export const schemes: readonly Scheme[] = [
  bounded,
  firstOrder,
  barthJespersen,
  ...monoslopeSchemes,
  ...optimalSchemes,
  ...multislopeSchemes,
];

export function findScheme(name: string): Scheme {
  const scheme = schemes.find((candidate) => candidate.name === name);
  if (scheme) return scheme;
  const names = schemes.map((candidate) => candidate.name);
  throw new InputError(`scheme: there is no scheme "${name}". ${suggest(name, names)}`);
}

export function schemesFor(model: Model): Scheme[] {
  return schemes.filter((scheme) => scheme.suits?.(model) ?? true);
}

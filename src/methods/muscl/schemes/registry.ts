import type { Model } from '../../../equations/equation.ts';
import { InputError, suggest } from '../../../errors.ts';
import { algebraic } from './algebraic.ts';
import { barthJespersen, bounded } from './bounded.ts';
import { constrainedSchemes } from './constrained.ts';
import { firstOrder } from './first-order.ts';
import { monoslopeSchemes } from './monoslope.ts';
import { multislopeSchemes } from './multislope.ts';
import { optimalSchemes } from './optimal.ts';
import type { Scheme } from './scheme.ts';
import { sharp } from './sharp.ts';

export const schemes: readonly Scheme[] = [
  bounded,
  firstOrder,
  barthJespersen,
  sharp,
  algebraic,
  ...monoslopeSchemes,
  ...optimalSchemes,
  ...constrainedSchemes,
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

/** The form of a scheme that solves a model, of the equation called `type`. */
export function fitScheme(scheme: Scheme, model: Model, type: string): Scheme {
  const suitable = schemesFor(model);
  if (suitable.includes(scheme)) return (model.conserved.length > 1 && scheme.forSystems) || scheme;
  const names = suitable.map(({ name }) => name).join(', ');
  throw new InputError(`scheme: "${scheme.name}" does not suit this ${type} case. These do: ${names}.`);
}

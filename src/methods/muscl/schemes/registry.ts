import { isScalar, type Model } from '../../../equations/equation.ts';
import { InputError, suggest } from '../../../errors.ts';
import type { Mesh } from '../../../mesh/mesh.ts';
import { sweptSchemes } from '../../swept/schemes.ts';
import { algebraic } from './algebraic.ts';
import { barthJespersen, bounded } from './bounded.ts';
import { constrainedSchemes } from './constrained.ts';
import { firstOrder } from './first-order.ts';
import { monoslopeSchemes } from './monoslope.ts';
import { multislopeSchemes } from './multislope.ts';
import { optimalSchemes } from './optimal.ts';
import type { Scheme } from './scheme.ts';
import { sharp } from './sharp.ts';

export const families: Record<string, readonly Scheme[]> = {
  'One stage a step': sweptSchemes,
  'Runge–Kutta, for any case': [bounded, firstOrder, barthJespersen],
  'Limited at faces': [sharp, algebraic],
  Monoslope: [...monoslopeSchemes, ...optimalSchemes],
  'Constrained slopes': constrainedSchemes,
  Multislope: multislopeSchemes,
};

export const schemes: readonly Scheme[] = Object.values(families).flat();

export function findScheme(name: string, known = schemes): Scheme {
  const scheme = known.find((candidate) => candidate.name === name);
  if (scheme) return scheme;
  const names = known.map((candidate) => candidate.name);
  throw new InputError(`scheme: there is no scheme "${name}". ${suggest(name, names)}`);
}

export function schemesFor({ mesh, model }: { mesh: Mesh; model: Model }, known = schemes): Scheme[] {
  return known.filter(
    ({ suits, onPolygons }) => (suits?.(model) ?? true) && (onPolygons || mesh.sidesPerCell === 3),
  );
}

/** The form of a scheme that solves a model on a mesh. The equation is called `type`. */
export function fitScheme(
  scheme: Scheme,
  problem: { mesh: Mesh; model: Model },
  type: string,
  known = schemes,
): Scheme {
  const suitable = schemesFor(problem, known);
  const form = problem.mesh.sidesPerCell === 3 ? scheme : scheme.onPolygons;
  if (form && suitable.includes(scheme)) return (!isScalar(problem.model) && form.forSystems) || form;
  const names = suitable.map(({ name }) => name).join(', ');
  const what = form ? `this ${type} case` : 'a mesh of polygons';
  throw new InputError(`scheme: "${scheme.name}" does not suit ${what}. These do: ${names}.`);
}

// What the page is told of an open case.
import { CaseFormulas } from '../../case/formulas.ts';
import { IMPLICIT_SCHEMES } from '../../case/method.ts';
import { sizeOf } from '../../case/overrides.ts';
import type { Setup } from '../../case/setup.ts';
import { isScalar } from '../../equations/equation.ts';
import { boundingBox } from '../../mesh/locate.ts';
import type { Boundary, Mesh } from '../../mesh/mesh.ts';
import { nextSide } from '../../mesh/sides.ts';
import { families, findScheme, schemesFor } from '../../methods/muscl/schemes/registry.ts';
import { paintable } from '../../run/brush.ts';
import type { Run } from '../../run/run.ts';
import type { Description, Machine } from '../protocol.ts';
import { hasFlow } from './flow.ts';

export function shadingOf({ problem: { model } }: Setup): Description['shading'] {
  if (model.wetDepth !== undefined) return 'terrain';
  return model.fields.some(({ shown }) => shown === 'gradient') ? 'schlieren' : undefined;
}

/** `runs` are those of the panes. */
export function describe(runs: Run[], machine: Machine): Description {
  const [{ setup }] = runs;
  const { file, problem, exact, probePlaces, schedule, sliders, domain } = setup;
  const { mesh, model } = problem;
  const { spec } = file;
  const formulas = new CaseFormulas(spec, undefined, domain.map);
  const refinements = typeof spec.mesh === 'string' ? 0 : (spec.mesh.refine ?? 0);
  const suitable = problem.method ? IMPLICIT_SCHEMES.map((name) => findScheme(name)) : schemesFor(problem);
  return {
    title: spec.title ?? file.path.replace(/\.jsonc?$/, ''),
    description: spec.description ?? '',
    box: boundingBox(mesh),
    cells: mesh.cellCount,
    size: sizeOf(spec),
    refinements: formulas.number(refinements, 'mesh.refine'),
    end: schedule.end,
    fields: model.fields.map(({ name, label, shown, unit, wetBy }) => ({
      name,
      label,
      shown,
      unit,
      wetBy,
      hasExact: exact.has(name),
    })),
    sliders: sliders.map(({ name, value, range }) => ({ name, value, range })),
    brushes: paintable(setup).map(({ name, label, adds }) => ({ name, label, adds })),
    hasBounds: isScalar(model),
    hasFlow: hasFlow(model),
    hasForces: model.flow !== undefined && mesh.boundaries.length > 0,
    shading: shadingOf(setup),
    schemes: Object.entries(families).flatMap(([family, members]) =>
      members
        .filter((scheme) => suitable.includes(scheme))
        .map(({ name, description }) => ({ name, description, family })),
    ),
    paneSchemes: runs.map((run) => run.setup.problem.scheme.name),
    boundaries: mesh.boundaries.map((boundary) => ({ name: boundary.name, edges: edgesOf(mesh, boundary) })),
    probes: [...probePlaces].map(([name, at]) => ({ name, at })),
    sections: Object.entries(spec.sections ?? {}).flatMap(([name, line]) =>
      Array.isArray(line) ? [{ name, line: formulas.places(line, () => `sections.${name}`) }] : [],
    ),
    levees: model.structures ?? [],
    notes: [...new Set(runs.flatMap((run) => run.notes))],
    machine,
  };
}

export function edgesOf(mesh: Mesh, { first, count }: Boundary): Float64Array {
  const { boundarySides, corners, points } = mesh;
  return Float64Array.from({ length: 4 * count }, (_, i) => {
    const side = boundarySides[first + (i >> 2)];
    return points[2 * corners[i & 2 ? nextSide(mesh, side) : side] + (i & 1)];
  });
}

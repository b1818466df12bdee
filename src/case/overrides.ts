import { InputError } from '../errors.ts';
import { findScheme } from '../methods/muscl/schemes/registry.ts';
import type { CaseFile } from './case-file.ts';
import { CaseFormulas } from './formulas.ts';
import { isImplicit } from './method.ts';
import type { Case } from './schema.ts';

/** What flags and controls may change in a case. */
export interface Overrides {
  method?: string;
  scheme?: string;
  /** The size of a generated mesh, or else the case's constant `n`. */
  n?: number;
  /** A mesh file, with an absolute path or one relative to the case. */
  mesh?: string;
  /** Further refinements. */
  refine?: number;
  end?: number | string;
}

export function override(file: CaseFile, { method, scheme, n, mesh, refine, end }: Overrides): CaseFile {
  let spec = method === undefined ? { ...file.spec } : withMethod(file.spec, method);
  if (scheme !== undefined) {
    const { name, sweptDegree } = findScheme(scheme);
    // What the case says for its own kind of scheme does not hold for the other.
    const { [sweptDegree ? 'integrator' : 'localSteps']: _, ...time } = spec.time;
    spec = { ...spec, scheme: name, time: time as Case['time'] };
  }
  if (end !== undefined) spec.time = { ...spec.time, end };
  const keepsPolygons =
    typeof spec.mesh !== 'string' && (spec.mesh.polygons ?? spec.mesh.generate === 'rectangles');
  if (mesh !== undefined) spec.mesh = keepsPolygons ? { file: mesh, polygons: true } : mesh;
  if (n !== undefined) spec = resized(spec, n);
  if (refine) {
    const base = typeof spec.mesh === 'string' ? { file: spec.mesh } : spec.mesh;
    spec.mesh = { ...base, refine: new CaseFormulas(spec).number(base.refine ?? 0, 'mesh.refine') + refine };
  }
  return { ...file, spec };
}

/** What the other kind of method could not take is dropped. An implicit method's step is too long for an explicit one. */
function withMethod(spec: Case, method: string): Case {
  const changed = { ...spec, method };
  if (isImplicit(changed) === isImplicit(spec)) return changed;
  const { scheme: _, solver, ...rest } = changed;
  const { integrator, localSteps, dt, cfl, ...time } = spec.time;
  return { ...rest, time: isImplicit(changed) ? { ...time, dt, cfl } : time };
}

/** The case's own size, if `n` can change it. */
export function sizeOf(spec: Case): number | undefined {
  const n = typeof spec.mesh !== 'string' && spec.mesh.generate ? [spec.mesh.n].flat()[0] : spec.constants?.n;
  return typeof n === 'number' || typeof n === 'string'
    ? new CaseFormulas(spec).number(n, 'mesh.n')
    : undefined;
}

function resized(spec: Case, n: number): Case {
  const { mesh, constants } = spec;
  if (typeof mesh !== 'string' && mesh.generate) {
    if (!Array.isArray(mesh.n)) return { ...spec, mesh: { ...mesh, n } };
    const [nx, ny] = mesh.n.map((count) => new CaseFormulas(spec).positive(count, 'mesh.n'));
    return { ...spec, mesh: { ...mesh, n: [n, Math.max(1, Math.round((n * ny) / nx))] } };
  }
  if (constants?.n !== undefined) return { ...spec, constants: { ...constants, n } };
  throw new InputError(
    'n sets the size of a generated mesh, or a constant named "n", and this case has neither. Use "refine" in its mesh.',
  );
}

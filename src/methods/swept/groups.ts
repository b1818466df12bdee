// The groups of cells that share a level, and the rules that shaders/methods/swept/levels.wgsl and the reference follow.
import { ALIGNMENT } from '../../engine/method.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { cellOf } from '../../mesh/sides.ts';
import type { Problem } from '../backend.ts';

/** Cells follow a space-filling curve, so this many in a row make a compact patch. */
export const GROUP = ALIGNMENT;
/** Before a step, rates are spread by two rings of groups this many times. More wakes dry ground that no wave reaches. */
export const OPENING_SPREADS = 2;

export const groupCount = ({ cellCount }: Mesh): number => Math.ceil(cellCount / GROUP);

/** By group: the others with which it shares an edge. */
export function touchingGroups(mesh: Mesh): number[][] {
  const touching = Array.from({ length: groupCount(mesh) }, (): number[] => []);
  for (let side = 0; side < mesh.twins.length; side++) {
    const group = Math.floor(cellOf(mesh, side) / GROUP);
    const other = mesh.twins[side] < 0 ? group : Math.floor(cellOf(mesh, mesh.twins[side]) / GROUP);
    if (other !== group && !touching[group].includes(other)) touching[group].push(other);
  }
  return touching;
}

/** Adaptive steps keep their finest level in reserve, for waves that gather speed within a step. */
export const spareLevels = (adaptive: boolean): number => Number(adaptive);

/**
 * The share of the usual Courant number that slow cells may reach. The error of transport grows with that number, so
 * more would make local steps less accurate than one step for all. Less saves fewer updates.
 */
export const coarseShare = ({ physics }: Problem['model']): number => (physics.transportOf ? 0.6 : 1);

export interface LevelRules {
  /** A group halves its substep above this Courant number. The slack keeps rounding from deciding ties. */
  chosen: number;
  /** The same below the level that the fastest cells usually have. */
  coarse: number;
  usualLevel: number;
  /** A substep above this one has the whole step refused. */
  largest: number;
  /** What turns the largest rate into that of a whole step. */
  rateScale: number;
}

export function levelRules({ model, stepping: { cfl, tolerance, levels, adaptive } }: Problem): LevelRules {
  return {
    chosen: 1.001 * cfl,
    coarse: 1.001 * cfl * coarseShare(model),
    usualLevel: levels - spareLevels(adaptive),
    largest: tolerance / 2 ** spareLevels(adaptive),
    rateScale: 2 ** (1 + spareLevels(adaptive) - levels),
  };
}

/** See `SweptModel.outflowShare`. */
export const outflowShare = ({ swept }: Problem['model']): number => swept?.outflowShare ?? 1 / 2;

/**
 * The share of a cell that a side may pass beyond its mean flow, if that turns within a substep. It is an eighth of the
 * most by which a Courant number changes in a step that follows the flow's events.
 */
export function turningShare({ model, stepping }: Problem): number {
  return stepping.levels > 1 && model.carriedByFlow && !model.steady ? 0.05 : 0;
}

/** The groups that always take the shortest substeps: the ends of a coupling must step together. */
export function finestGroups({ coupling }: Problem['model']): Set<number> {
  return new Set(coupling?.cells.map((cell) => Math.floor(cell / GROUP)));
}

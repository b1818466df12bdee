// Flow over an upright step in the bed; the twin of shaders/equations/shallow-water/step.wgsl, which explains it.
import type { Interval } from '../../formula/expression.ts';
import { ramp } from '../shocks.ts';
import { clamp, type Water } from './values.ts';

export const STEP_HEIGHT: Interval = [0.01, 0.05];
const OVERTOPPING: Interval = [0, 0.01];
const STEP_FROUDE: Interval = [0.7, 1];

/** The water on one side of a step, with its velocity towards the sill. */
export interface Column {
  bed: number;
  h: number;
  u: number;
}

export interface StepFlow {
  /** How far this takes the place of the hydrostatic reconstruction, from 0 to 1. */
  share: number;
  discharge: number;
  /** The flux of momentum on each side. */
  onDeep: number;
  onSill: number;
  speed: number;
}

export function overStep({ gravity: g, dryDepth }: Water, deep: Column, sill: Column): StepFlow {
  const celerity = (h: number): number => Math.sqrt(g * Math.max(h, dryDepth));
  const head = ({ bed, h, u }: Column): number => bed + h + Math.max(u, 0) ** 2 / (2 * g);
  const over = Math.max(deep.bed + deep.h - sill.bed, 0);
  const [cDeep, cSill] = [celerity(deep.h), celerity(Math.max(sill.h, over))];
  const [qDeep, qSill] = [deep.h * deep.u, sill.h * sill.u];

  // A wave runs into each side, and changes its level by its change in discharge over its speed.
  const meeting = (head(deep) - head(sill) + qDeep / cDeep + qSill / cSill) / (1 / cDeep + 1 / cSill);
  const cCritical = Math.sqrt((2 / 3) * (g * over + Math.max(deep.u, 0) ** 2 / 2));
  const most = Math.max((cCritical ** 3 / g + (cCritical / cDeep) * qDeep) / (1 + cCritical / cDeep), 0);
  const cOwn = Math.sqrt(g * sill.h);
  const least = -sill.u > cOwn ? qSill : -((Math.max(2 * cOwn - sill.u, 0) / 3) ** 3) / g;
  const q = clamp(meeting, least, most);

  const critical = Math.cbrt((q * q) / g);
  const hSill = Math.max(sill.h + (q - qSill) / cSill, q > 0 ? critical : Math.min(critical, sill.h));
  const hDeep = Math.max(deep.h + (qDeep - q) / cDeep, 0);
  const jet = q / Math.max(hSill, dryDepth);
  return {
    share:
      ramp(STEP_HEIGHT, sill.bed - deep.bed, deep.h) *
      ramp(OVERTOPPING, over, deep.h) *
      (1 - ramp(STEP_FROUDE, Math.abs(deep.u), cDeep)),
    discharge: q,
    onDeep: q * (q > 0 ? deep.u : jet) + (g / 2) * hDeep ** 2,
    onSill: q * jet + (g / 2) * hSill ** 2,
    speed: Math.max(Math.abs(deep.u) + cDeep, Math.abs(sill.u) + cSill),
  };
}

/** One side's speed along the edge, moved towards the other's as far as the thinning of its water explains. */
export function alongStep(abrupt: number, thinning: number, own: number, other: number): number {
  const thinned = own * (1 + abrupt * Math.max(thinning - 1, 0));
  return clamp(other, Math.min(own, thinned), Math.max(own, thinned));
}

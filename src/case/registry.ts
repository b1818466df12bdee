import type { Equation } from '../equations/equation.ts';
import { equations } from '../equations/registry.ts';
import { schemes } from '../methods/muscl/schemes/registry.ts';
import type { Scheme } from '../methods/muscl/schemes/scheme.ts';

/** What a case may name. A program can add to it. */
export interface Registry {
  equations: readonly Equation[];
  schemes: readonly Scheme[];
}

export const BUILT_IN: Registry = { equations: equations as readonly unknown[] as Equation[], schemes };

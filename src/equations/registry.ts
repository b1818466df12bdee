import { advection } from './advection/advection.ts';
import { euler } from './euler/euler.ts';
import { shallowWater } from './shallow-water/shallow-water.ts';

/** Every equation that a case may name. */
export const equations = [advection, euler, shallowWater] as const;

import { advection } from './advection/advection.ts';
import { euler } from './euler/euler.ts';

/** Every equation that a case may name. */
export const equations = [advection, euler] as const;

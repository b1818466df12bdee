import { advection } from './advection/advection.ts';

/** Every equation that a case may name. */
export const equations = [advection] as const;

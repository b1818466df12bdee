import { advection } from './advection/advection.ts';
import { barotropic } from './barotropic/barotropic.ts';
import { euler } from './euler/euler.ts';
import { front } from './front/front.ts';
import { incompressible } from './incompressible/incompressible.ts';
import { scalar } from './scalar/scalar.ts';
import { shallowWater } from './shallow-water/shallow-water.ts';

/** Every equation that a case may name. */
export const equations = [advection, euler, shallowWater, scalar, barotropic, incompressible, front] as const;

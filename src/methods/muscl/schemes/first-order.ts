import { shader } from '../../../shaders.ts';
import type { Scheme } from './scheme.ts';

export const firstOrder: Scheme = {
  name: 'first-order',
  description: 'no reconstruction',
  keepsBounds: true,
  stepFactor: () => 1,
  shaders: [shader('methods/muscl/schemes/first-order')],
  coefficients: {},
  reference: () => (_cell, _around, rises) => {
    for (let k = 0; k < 3; k++) rises[k] = 0;
  },
};

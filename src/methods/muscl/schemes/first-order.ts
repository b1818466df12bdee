import { shader } from '../../../shaders.ts';
import type { Scheme } from './scheme.ts';

const onAnyMesh: Scheme = {
  name: 'first-order',
  description: 'no reconstruction',
  keepsBounds: true,
  stepFactor: () => 1,
  shaders: [shader('methods/muscl/schemes/first-order')],
  coefficients: {},
  reference: () => (_cell, _around, rises) => {
    for (let k = 0; k < rises.length; k++) rises[k] = 0;
  },
};

export const firstOrder: Scheme = { ...onAnyMesh, onPolygons: onAnyMesh };

// What the browser and Node entry points both export, apart from their two functions.

export type { Verdict } from './analysis/verify/verdict.ts';
export type { Case } from './case/schema.ts';
export { InputError, RunError } from './errors.ts';
export type { EquationDefinition, LimiterDefinition } from './library/definitions.ts';
export type { Simulation, SimulationOptions } from './library/library.ts';
export type { Triangles } from './library/mesh-arrays.ts';
export type { Summary } from './run/summary.ts';

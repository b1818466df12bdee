// What the browser and Node entry points both export, apart from their two functions.
export { InputError, RunError } from './errors.ts';
export type { Simulation, SimulationOptions, Triangles } from './simulation/library.ts';
export type { Case } from './simulation/schema.ts';
export type { Summary } from './simulation/summary.ts';
export type { Verdict } from './verify/verdict.ts';

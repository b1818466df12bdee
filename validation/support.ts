import { prepare as prepareAsGiven, solve as solveAsGiven } from '../test/support/runs.ts';

export { crossCheck } from '../test/support/runs.ts';

// The manual's figures for each equation are those of `bounded`, which a case of version 1 gets unless it names a scheme.
const asVersion1 =
  (work) =>
  (source, options = {}) =>
    work(
      source,
      typeof source === 'string' ? { ...options, change: { version: 1, ...options.change } } : options,
    );

export const prepare = asVersion1(prepareAsGiven);
export const solve = asVersion1(solveAsGiven);

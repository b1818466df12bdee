/** What sets one gas apart from another. Its values start with the density and the velocity. */
export interface GasLaw {
  /** The names of the values. */
  keys: readonly string[];
  pressure(values: Float64Array): number;
  soundSpeed(values: Float64Array): number;
  /** Says what a given value must be, if it is not. */
  check(key: string, value: number): string | undefined;
}

/** Says what is wrong with the first faulty value, as `Model.checkInitial` does. */
export function checkValues(law: GasLaw, values: Float64Array): string | undefined {
  for (let i = 0; i < law.keys.length; i++) {
    const problem = law.check(law.keys[i], values[i]);
    if (problem) return `${law.keys[i]}: ${problem}`;
  }
  return undefined;
}

// The names that a case gives to the things that a flow carries.
import { InputError } from '../errors.ts';
import { type Equation, MOST_COMPONENTS } from './equation.ts';

/** These are keys of a boundary's entry. */
const RESERVED = ['type', 'with'];

/**
 * Refuses names that cannot be those of fields. They become the names of files too, so capitals make no difference.
 * `taken` are the equation's other names, and `others` counts its other conserved quantities.
 */
export function checkNames(
  names: readonly string[],
  where: string,
  taken: readonly string[] = [],
  others = 0,
): void {
  const most = MOST_COMPONENTS - others;
  if (names.length < 1 || names.length > most)
    throw new InputError(`${where}: give from 1 to ${most} names, not ${names.length}.`);
  const used = new Set([...RESERVED, ...taken].map((name) => name.toLowerCase()));
  for (const name of names) {
    if (!/^[A-Za-z]\w{0,39}$/.test(name))
      throw new InputError(
        `${where}: ${JSON.stringify(name)} cannot be a name. Use a letter, and then letters, digits or _.`,
      );
    if (used.has(name.toLowerCase()) || name in Object.prototype)
      throw new InputError(`${where}: the name "${name}" is in use. Choose another.`);
    used.add(name.toLowerCase());
  }
}

/** Keys of `initial` that are zero unless given. */
export function zeroByDefault(names: readonly string[]): Equation['initial'] {
  return Object.fromEntries(names.map((name) => [name, { default: 0 }]));
}

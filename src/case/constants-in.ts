import type { Case } from './schema.ts';

/** The constants that a part of the case uses, directly or through others. */
export function constantsIn(
  part: unknown,
  { constants = {} }: Pick<Case, 'constants'>,
): NonNullable<Case['constants']> {
  const namesIn = (value: unknown): string[] => {
    if (typeof value === 'object' && value !== null) return Object.values(value).flatMap(namesIn);
    const words = typeof value === 'string' ? (value.match(/\b[A-Za-z_]\w*/g) ?? []) : [];
    return words.filter((word) => Object.hasOwn(constants, word));
  };
  const used = new Set(namesIn(part));
  for (const name of used) for (const inner of namesIn(constants[name])) used.add(inner);
  return Object.fromEntries([...used].map((name) => [name, constants[name]]));
}

const texts = import.meta.glob<string>('../../cases/*.jsonc', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** The text of each built-in case, by name. */
export const builtInCases: ReadonlyMap<string, string> = new Map(
  Object.entries(texts).map(([path, text]) => [path.slice('../../cases/'.length, -'.jsonc'.length), text]),
);

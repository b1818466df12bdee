// What the browser keeps for the page, so that work outlasts a reload. It is a stored format.
import { createStore, del, get, keys, set } from 'idb-keyval';

const VERSION = 1;
const store = createStore('trislope', 'work');

export function keep(key: string, value: object): Promise<void> {
  return set(key, { version: VERSION, value }, store);
}

/** Nothing, if it is not there or the browser stores nothing. */
export async function recall<Value>(key: string): Promise<Value | undefined> {
  const entry = await get(key, store).catch(() => undefined);
  return entry?.version === VERSION ? entry.value : undefined;
}

export async function discard(isUnwanted: (key: string) => boolean): Promise<void> {
  for (const key of await keys<string>(store)) if (isUnwanted(key)) await del(key, store);
}

/** Gives the bytes of a file, and throws an InputError if there is none. */
export type ReadFile = (path: string) => Promise<Uint8Array>;

/** The path of a file that the file at `path` refers to as `name`. */
export function siblingPath(path: string, name: string): string {
  const portable = name.replaceAll('\\', '/');
  if (/^(\/|[a-z]:\/)/i.test(portable)) return portable;
  const folder = path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  return folder + portable.replace(/^(\.\/)+/, '');
}

/** A piece of WGSL, with the name that error messages give it. */
export interface ShaderFile {
  name: string;
  text: string;
}

const texts = import.meta.glob<string>('../shaders/**/*.wgsl', {
  query: '?raw',
  import: 'default',
  eager: true,
});

const files = new Map(
  Object.entries(texts).map(([path, text]): [string, ShaderFile] => [
    path,
    { name: path.slice('../'.length), text },
  ]),
);

/** The file `shaders/PATH.wgsl`. */
export function shader(path: string): ShaderFile {
  const file = files.get(`../shaders/${path}.wgsl`);
  if (!file) throw new Error(`There is no shader shaders/${path}.wgsl.`);
  return file;
}

/** The files in `shaders/FOLDER`, by their names without the ending. */
export function shadersIn(folder: string): Map<string, ShaderFile> {
  const prefix = `../shaders/${folder}/`;
  const names = Object.keys(texts).flatMap((key) =>
    key.startsWith(prefix) ? [key.slice(prefix.length, -'.wgsl'.length)] : [],
  );
  return new Map(names.map((name) => [name, shader(`${folder}/${name}`)]));
}

export function joinShaders(files: readonly ShaderFile[]): string {
  return files.map((file) => file.text).join('\n');
}

/** Turns a line of the joined text back into `file:line`. */
export function locateLine(files: readonly ShaderFile[], line: number): string {
  let remaining = line;
  for (const file of files) {
    const length = file.text.split('\n').length;
    if (remaining <= length) return `${file.name}:${remaining}`;
    remaining -= length;
  }
  return `line ${line}`;
}

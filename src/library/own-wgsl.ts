import { Outline } from '../engine/compiler/outline.ts';
import { print, renamed, scan } from '../engine/compiler/tokens.ts';
import { InputError } from '../errors.ts';
import type { ShaderFile } from '../shaders.ts';

/** WGSL from a user. Its names get a prefix, so that they cannot clash with those of this release or a later one. */
export class OwnWgsl {
  readonly file: ShaderFile;
  private readonly outline: Outline;
  private readonly prefix: string;

  /** `given` are the names that the caller declares for it, with the same prefix. */
  constructor(name: string, text: unknown, prefix: string, given: string[] = []) {
    if (typeof text !== 'string')
      throw new InputError(`${name}: this must be a text with the WGSL functions.`);
    this.outline = new Outline([{ name, text }]);
    this.prefix = prefix;
    // Parsing everything now reports a mistake in the user's own names.
    for (const declared of this.outline.names) this.outline.get(declared);
    const taken = given.find((each) => this.outline.fileOf(each));
    if (taken) throw new InputError(`${name}: "${taken}" is declared for you. Remove or rename yours.`);
    const names = [...this.outline.names, ...given].map((each): [string, string] => [each, prefix + each]);
    this.file = { name, text: print(renamed(scan(text), new Map(names))) };
  }

  has(name: string): boolean {
    return this.outline.fileOf(name) !== undefined;
  }

  /** The name under which the twin of a function in f64 can be called. */
  twinOf(name: string, signature: string): string {
    const found = this.outline.signatureOf(name);
    if (found === signature) return this.prefix + name;
    const problem = found ? `but it is ${found}` : 'as the twin of the one in f64, but there is none';
    throw new InputError(`${this.file.name}: "${name}" must be a function ${signature}, ${problem}.`);
  }
}

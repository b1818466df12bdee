// The functions through which an equation takes part in the method. Each has a twin of the same name in `Physics`.
import { Outline } from '../../engine/compiler/outline.ts';
import { ghostName } from '../../equations/equation.ts';
import { InputError } from '../../errors.ts';
import { type ShaderFile, shadersIn } from '../../shaders.ts';
import type { Problem } from '../backend.ts';

/** The equation's shaders, and a default for each hook that it does not use. */
export function withDefaultHooks({ model, conditions }: Pick<Problem, 'model' | 'conditions'>): ShaderFile[] {
  const { physics } = model;
  // The other two hooks only make up for rounding, and have no twin.
  const twins: Record<string, boolean> = {
    edgeFlux: true,
    toValues: !model.valuesAreState,
    restateStencil: physics.restateStencil !== undefined,
    adjustFaces: physics.adjustFaces !== undefined,
    source: physics.source !== undefined,
    sink: physics.sink !== undefined,
    finishStage: physics.finishStage !== undefined,
    isPhysical: physics.isPhysical !== undefined,
  };
  const signatures: Record<string, string> = { edgeFlux: '(u32, u32, Values, Values, Values) -> Exchange' };
  for (const type of conditions.types) {
    twins[ghostName(type)] = type in physics.ghosts;
    signatures[ghostName(type)] = '(u32, Values) -> Values';
  }
  return withDefaults(model.shaders, 'methods/muscl/defaults', signatures, twins);
}

/**
 * Adds the files of a folder whose hooks the shaders lack. `signatures` are those of the hooks that have no default,
 * and `twins` says which hooks the reference has. One that only the shaders or only the reference had would make them
 * solve different problems, so that is refused.
 */
export function withDefaults(
  shaders: ShaderFile[],
  folder: string,
  signatures: Record<string, string>,
  twins: Record<string, boolean>,
): ShaderFile[] {
  const outline = new Outline(shaders);
  const defaults = shadersIn(folder);
  for (const hook of [...defaults.keys(), ...Object.keys(signatures)]) {
    const file = outline.fileOf(hook);
    const expected =
      file && (signatures[hook] ?? new Outline([defaults.get(hook) as ShaderFile]).signatureOf(hook));
    if (file && outline.signatureOf(hook) !== expected)
      throw new InputError(`${file.name}: ${hook} must be a function ${expected}.`);
    if (file && twins[hook] === false)
      throw new InputError(`${file.name}: ${hook} has no twin in the equation's physics.`);
    if (!file && twins[hook])
      throw new InputError(`The equation has ${hook} in f64, but its WGSL lacks "fn ${hook}".`);
  }
  return [...shaders, ...[...defaults].flatMap(([hook, file]) => (outline.fileOf(hook) ? [] : file))];
}

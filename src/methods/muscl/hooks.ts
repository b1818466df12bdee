// The functions through which an equation takes part in the method. Each has a twin of the same name in `Physics`.
import { Outline } from '../../engine/compiler/outline.ts';
import { ghostName } from '../../equations/equation.ts';
import { InputError } from '../../errors.ts';
import { type ShaderFile, shadersIn } from '../../shaders.ts';
import type { Problem } from '../backend.ts';

/**
 * The equation's shaders, and a default for each hook that it does not use. A hook that only the shaders or only the
 * reference had would make them solve different problems, so that is refused.
 */
export function withDefaultHooks({ model, conditions }: Pick<Problem, 'model' | 'conditions'>): ShaderFile[] {
  const { physics, shaders } = model;
  const outline = new Outline(shaders);
  const defaults = shadersIn('methods/muscl/defaults');
  /** By hook: whether the reference has it. The other two only make up for rounding, and have no twin. */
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
  const signatures = new Map(
    [...defaults].map(([hook, file]) => [hook, new Outline([file]).signatureOf(hook)]),
  );
  signatures.set('edgeFlux', '(u32, u32, Values, Values, Values) -> Exchange');
  for (const type of conditions.types) {
    twins[ghostName(type)] = type in physics.ghosts;
    signatures.set(ghostName(type), '(u32, Values) -> Values');
  }
  for (const [hook, expected] of signatures) {
    const [file, found] = [outline.fileOf(hook), outline.signatureOf(hook)];
    if (file && found !== expected)
      throw new InputError(`${file.name}: ${hook} must be a function ${expected}.`);
    if (file && twins[hook] === false)
      throw new InputError(`${file.name}: ${hook} has no twin in the equation's physics.`);
    if (!file && twins[hook])
      throw new InputError(`The equation has ${hook} in f64, but its WGSL lacks "fn ${hook}".`);
  }
  return [...shaders, ...[...defaults].flatMap(([hook, file]) => (outline.fileOf(hook) ? [] : file))];
}

// The tables of shaders/methods/muscl/common.wgsl that follow from the mesh and the scheme.
import type { Mesh } from '../../mesh/mesh.ts';
import { cellOf } from '../../mesh/sides.ts';
import type { Problem } from '../backend.ts';
import type { Fans } from './fans.ts';
import type { Layout } from './layout.ts';
import type { Scheme } from './schemes/scheme.ts';
import { stencilsFor } from './step-factors.ts';

export function fillLinks(mesh: Mesh, fans: Fans | undefined, { stride }: Layout, links: Uint32Array): void {
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let k = 0; k < 3; k++) {
      const twin = mesh.twins[3 * cell + k];
      links[k * stride + cell] = twin >= 0 ? cellOf(twin) : stride + ~twin;
      if (fans) links[(3 + k) * stride + cell] = fans.vertexAt(3 * cell + k);
    }
  }
}

export function fillTwins({ mesh, model }: Problem, { stride }: Layout, twins: Uint32Array): void {
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let k = 0; k < 3; k++) {
      const twin = mesh.twins[3 * cell + k];
      const own = k * stride + cell;
      if (twin < 0) twins[own] = 3 * stride + ~twin;
      else twins[own] = model.staysUpwind?.(3 * cell + k) ? own : (twin % 3) * stride + cellOf(twin);
    }
  }
}

export function coefficientPlanes(scheme: Scheme): number {
  return Object.values(scheme.coefficients).reduce((sum, { width }) => sum + width, 0);
}

export function fillCoefficients(mesh: Mesh, scheme: Scheme, { stride }: Layout, words: Float32Array): void {
  const groups = Object.values(scheme.coefficients);
  if (groups.length === 0) return;
  const stencilOf = stencilsFor(mesh, scheme);
  const numbers = new Float64Array(3);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const stencil = stencilOf(cell);
    let at = cell;
    for (const group of groups) {
      group.compute(stencil, numbers);
      for (let i = 0; i < group.width; i++, at += stride) words[at] = numbers[i];
    }
  }
}

/** The WGSL functions that read the coefficients. */
export function coefficientReaders(scheme: Scheme): string {
  let plane = 0;
  const readers = Object.entries(scheme.coefficients).map(([name, { width }]) => {
    const entries = Array.from({ length: width }, () => `coefficients[${plane++}u * STRIDE + cell]`);
    return `fn ${name}(cell: u32) -> vec${width}f { return vec${width}f(${entries.join(', ')}); }`;
  });
  return readers.join('\n');
}

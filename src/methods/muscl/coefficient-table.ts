// The numbers that a scheme has worked out for each cell, and the WGSL functions that read them.
import { asFloats, strideOf, type Table } from '../../engine/method.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import type { Coefficients, Scheme } from './schemes/scheme.ts';
import { stencilsFor } from './step-factors.ts';

const widthOf = ({ sidesPerCell }: Mesh, { width }: Coefficients): number =>
  width === 'sides' ? sidesPerCell : width;

export function coefficientTable(mesh: Mesh, scheme: Scheme): Table {
  const groups = Object.values(scheme.coefficients);
  const widths = groups.map((group) => widthOf(mesh, group));
  const stride = strideOf({ size: mesh.cellCount });
  return {
    type: 'f32',
    words: widths.reduce((sum, width) => sum + width, 0) * stride,
    fill(words) {
      const [floats, numbers] = [asFloats(words), new Float64Array(mesh.sidesPerCell)];
      const stencilOf = stencilsFor(mesh, scheme);
      for (let cell = 0; groups.length > 0 && cell < mesh.cellCount; cell++) {
        const stencil = stencilOf(cell);
        for (let group = 0, at = cell; group < groups.length; group++) {
          groups[group].compute(stencil, numbers);
          for (let i = 0; i < widths[group]; i++, at += stride) floats[at] = numbers[i];
        }
      }
    },
  };
}

export function coefficientReaders(mesh: Mesh, scheme: Scheme): string {
  let plane = 0;
  const readers = Object.entries(scheme.coefficients).map(([name, group]) => {
    const entries = Array.from(
      { length: widthOf(mesh, group) },
      () => `coefficients[${plane++}u * STRIDE + cell]`,
    );
    const type = group.width === 'sides' ? 'Sides' : `vec${group.width}f`;
    return `fn ${name}(cell: u32) -> ${type} { return ${type}(${entries.join(', ')}); }`;
  });
  return readers.join('\n');
}

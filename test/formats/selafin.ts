import { joinBytes } from '../../src/formats/io/bytes.ts';

/** The unit square at (100, 200) in Selafin, whose flow is (hours, 0) from 06:00. */
export function selafin(isLittle, realBytes) {
  const record = (size, values) => {
    const view = new DataView(new ArrayBuffer(8 + size * values.length));
    for (const at of [0, view.byteLength - 4]) view.setUint32(at, size * values.length, isLittle);
    return view;
  };
  const filled = (size, setter) => (values) => {
    const view = record(size, values);
    for (const [i, value] of values.entries()) view[setter](4 + size * i, value, isLittle);
    return new Uint8Array(view.buffer);
  };
  const [integers, reals] = [filled(4, 'setInt32'), filled(realBytes, `setFloat${8 * realBytes}`)];
  const text = (words, length) =>
    filled(1, 'setUint8')([...words.padEnd(length)].map((letter) => letter.charCodeAt(0)));
  const frames = [0, 1, 2].flatMap((hours) => [
    [3600 * hours],
    ...[hours, 0, 3].map((value) => new Array(4).fill(value)),
  ]);
  return joinBytes([
    text('a square', 80),
    integers([3, 0]),
    ...['VELOCITY U', 'VELOCITY V', 'BOTTOM'].map((name) => text(name, 32)),
    ...[
      [1, 0, 100, 200, 0, 0, 0, 0, 0, 1],
      [2024, 1, 1, 6, 0, 0],
      [2, 4, 3, 1],
      [1, 2, 3, 1, 3, 4],
      [1, 2, 3, 4],
    ].map(integers),
    ...[[0, 1, 1, 0], [0, 0, 1, 1], ...frames].map(reals),
  ]);
}

import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { frameFiles, grid, setUpWith, square, vtu } from './support.ts';

const one = () => 1;
const files = {
  'a.vtu': vtu(square(), {
    nodes: { depth: one, flow: () => [1, 0, 0], both: one, gappy: (x) => (x > 0.5 ? Number.NaN : 1) },
    cells: { both: one },
  }),
  'g.asc': grid(one, [0, 0], 1, 1),
  'half.asc': grid(one, [0, 0], 0.5, 1),
  'tide.csv': 'time,level,salt\n0,1,2\n1,2,3',
  'late.csv': 'time,level\n0.5,1\n1,2',
  'bare.csv': '0,1,2\n1,2,3\n2,1,1',
  'track.csv': 'time,x,y,v\n0,0,0,1\n1,1,0,2',
  'odd.csv': 'a,b,c\n0,0,1\n1,1,2',
  ...frameFiles(square(), [0, 1], () => [1, 0, 0]),
};
const initial = (u) => ({ initial: { u } });
const equation = (keys) => ({ equation: { type: 'advection', velocity: [0, 0], ...keys } });

test.each([
  [
    initial({ file: 'a.vtu', array: 'dept' }),
    /u.array: there is no array "dept". a.vtu holds "depth" \(on nodes\), "flow" \(3 comp.*Did you mean "depth"/,
  ],
  [initial({ file: 'a.vtu' }), /say which "array" to read. a.vtu holds "depth"/],
  [initial({ array: 'depth' }), /The mesh holds no arrays/],
  [initial({}), /needs a "file", or an "array"/],
  [initial({ file: 'a.vtu', array: 'flow' }), /has 3 components. Choose with "component": "x", "y", "z"/],
  [initial({ file: 'a.vtu', array: 'depth', component: 'y' }), /has one component/],
  [initial({ file: 'a.vtu', array: 'both' }), /Choose with "on"/],
  [initial({ file: 'a.vtu', array: 'gappy' }), /no value at \(0\.\d+, 0\.\d+\): "gappy" is NaN there/],
  [initial({ file: 'a.vtu', aray: 'depth' }), /u.aray: unknown key "aray". Did you mean "array"/],
  [initial({ file: 'none.csv' }), /initial.u: none.csv: there is no such file/],
  [initial({ file: 'tide.csv' }), /several columns of values: "level", "salt"/],
  [initial({ file: 'tide.csv', column: 'height' }), /Choose from: level, salt/],
  [
    initial({ file: 'tide.csv', array: 'level' }),
    /u.array: tide.csv is a time series, which takes "column", "extend"/,
  ],
  [initial({ file: 'late.csv' }), /lasts from t = 0.5 to 1/],
  [initial({ file: 'g.asc', extend: 'hold' }), /is an ESRI grid, which takes "fill"/],
  [initial({ file: 'bare.csv' }), /could be x or time/],
  [initial({ file: 'track.csv' }), /differ both in place/],
  [initial({ file: 'odd.csv' }), /the columns are "a", "b", "c"/],
  [initial([1]), /expected a number, a formula in quotes, or data/],
  [equation({ velocity: { file: 'a.vtu', array: 'depth' } }), /a vector is needed.*"flow"/],
  [equation({ velocity: { file: 'g.asc' } }), /give each component by itself/],
  [equation({ velocity: [{ file: 'g.asc', fil: 0 }, 0] }), /velocity\[0\].fil: unknown key/],
  [
    equation({ pointSources: [{ at: [0.5, 0.5], rate: { file: 'g.asc' } }] }),
    /rate: this may not vary in space/,
  ],
  [{ constants: { T: { file: 'g.asc' } }, time: { end: 'T' } }, /constants.T: this is data/],
  [{ exact: { u: { file: 'half.asc' } } }, /exact.u: half.asc has no value at/],
  [{ exact: { u: { file: 'flow.pvd', component: 'x' } } }, /Name the file of one frame/],
])('%j is refused', async (change, message) => {
  const error = await setUpWith(files, change).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

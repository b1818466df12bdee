import { describe, expect, test } from 'vitest';
import { readPvd, writePvd } from '../../src/formats/mesh/pvd.ts';
import { isGrid, readGrid } from '../../src/formats/raster/grid.ts';
import { readPoints, readSeries } from '../../src/formats/table/samples.ts';
import { bytesOf, sample } from './samples.ts';

const series = (text, column) => readSeries(bytesOf(text), 'q.csv', { column });
const points = (text, column) => readPoints(bytesOf(text), 'p.csv', { column });
const plain = ({ times, points, values, kind, earliest }) => [
  [...(times?.map((time) => time - (kind === 'date' ? earliest : 0)) ?? points)],
  [...values],
];

describe('a time series', () => {
  test.each([
    'time,q\n0,1.5\n3600,-1250.25',
    '0 1.5\n  3600   -1250.25\n',
    'Zeit;Abfluss\r\n0;1,5\r\n3600;-1.250,25\r\n;\r\n',
    'sep=;\ntime;q\n0;1,5\n3 600;−1 250,25',
    '0 1,5\n3600 -1250,25',
    'time\t\tq\n0\t\t1.5\n3600\t-1250.25',
    '"Time", "Q"\n"0", "1,5"\n"3600", "-1250,25"',
    'Gauge 12, "upper weir\nPosition,46.2,-124.1\n\nTIME,Q\ns,m3/s\n0,1.5\n\n# gap\n3600,-1250.25\nEnd of data',
    'time,"flow\n(m3/s)"\n0,0.15D+01\ntime,"flow\n(m3/s)"\n3.6d3,-1.25025E+003',
    '# time (h)  q (m3/s)\n0 1.5\n1 -1250.25 # peak',
    'q,t\nm3/s,min\n1.5,0\n-1250.25,60',
    ',time,station,q\n0,0,Upper weir,1.5\n1,3600,Upper weir,-1250.25',
    'time,q\n3600,-1250.25\n0,1.5',
    'when,q\n2024-03-31T01:30:00+01:00,1.5\n2024-03-31T03:30:00+02:00,-1250.25',
    '2024-02-29 23:30 1.5\n2024-03-01 00:30 -1250.25',
    'Datum;Uhrzeit;q\n01.02.2024;23:00;1,5\n02.02.2024;00:00;-1250,25',
    'date,q\n1/12/2024 11:00 PM,1.5\n1/13/2024 12:00 AM,-1250.25',
    'date,q\n31-Jan-2024 23:00,1.5\n"Feb 1, 2024",-1250.25',
    'time,q\n00:00:00,1.5\n01:00:00,-1250.25',
  ])('%j', (text) => {
    expect(plain(series(text))).toEqual([
      [0, 3600],
      [1.5, -1250.25],
    ]);
  });

  test('leaves out rows without a value, and says so', () => {
    const result = series('time,a,b\n0,,1\n1,2,NA\n2,3,oops', 'A');
    expect(plain(result)).toEqual([
      [1, 2],
      [2, 3],
    ]);
    expect(result.notes).toEqual([expect.stringMatching(/no value for "a" \(1, from line 2\)/)]);
  });

  test('reads 1.250 as the rest of its column suggests', () => {
    expect([...series('t;q\n0;1.250\n1;0.5').values]).toEqual([1.25, 0.5]);
    expect([...series('t;q\n0;1.250\n1;0,5').values]).toEqual([1250, 0.5]);
  });

  test.each([
    ['t;q\n0;1.250\n1;2', /line 2: "1.250" is ambiguous/],
    ['t,q\n0,"1,250"\n1,2', /line 2: "1,250" is ambiguous/],
    ['t,q\n0,1,5\n1,2,5', /line 2: expected 2 columns, but found 3.*commas mark decimals/],
    ['date,q\n01/02/2024,1\n02/02/2024,2', /line 2: "01\/02\/2024" may give the day or the month first/],
    ['date,q\n2023-02-28,1\n2023-02-30,2', /line 3: "2023-02-30" is not a date/],
    ['date,q\n45293,1\n45294,2', /line 2: 45293 .* is not a date/],
    ['0,abc\n1,2\n2,3', /line 1: "abc" is not a number/],
    ['t,q\n#DIV/0!,1\n1,2', /line 2: "#DIV\/0!" is not a number/],
    ['t,q\n0,1\nbroken\n1,2', /line 3: "broken" interrupts/],
    ['t,q\n0,1\n2,1\n1,1', /line 4: the time 1 does not come after 2/],
    ['t,a,b\n0,1,2', /several columns of values: "a", "b"/],
    ['t,q\n', /no row holds/],
  ])('refuses %j', (text, message) => {
    expect(() => series(text)).toThrow(message);
  });
});

describe('scattered points', () => {
  test.each([
    ['1 2 3\n4 5 6'],
    ['ID,Northing (m),Easting (m),Depth\n1,2,1,3\n2,5,4,6'],
    ['lat;lon;Z\n2;1;3\n5;4;6'],
    ['x,y,2023,2024\n1,2,0,3\n4,5,0,6', '2024'],
    ['X,Y,u [m/s],v [m/s]\n1,2,0,3\n4,5,0,6', 'v'],
    ['1,2,0,3\n4,5,0,6', '4'],
  ])('%j', (text, column) => {
    expect(plain(points(text, column))).toEqual([
      [1, 2, 4, 5],
      [3, 6],
    ]);
  });

  test('never guesses which named columns are x and y, or which one a misspelling means', () => {
    expect(() => points('a,b,c\n1,2,3')).toThrow(/Name exactly one column "x"/);
    expect(() => points(sample('points.csv'), 'dpeth')).toThrow(/Did you mean "depth"/);
    expect(() => points('x,y,z\n1,2,3\n4,5')).toThrow(/line 3: expected 3 columns/);
  });
});

describe('an ESRI grid', () => {
  const text = sample('bed.asc');
  const grid = (content) => readGrid(bytesOf(content), 'bed.asc');
  const expected = {
    columns: 3,
    rows: 2,
    x0: 105.5,
    y0: 205.5,
    dx: 10,
    dy: 10,
    values: Float64Array.of(4.5, NaN, 6.5, 1.5, 2.5, 3.5),
  };

  test('starts in the south-west, at the centre of a cell', () => {
    const centred = text.replace('xllcorner 100', 'XLLCENTER 105').replace('yllcorner 200', 'YLLCENTER 205');
    const lowest = text.replace('-9999', '-3.4028234663853e+38').replace('-9999', '-3.402823e+38');
    for (const content of [
      text,
      centred,
      lowest,
      text.replaceAll('.', ','),
      text.replace(/NODATA.*\n/, ''),
    ]) {
      expect(grid(content)).toEqual(expected);
    }
    expect(grid(text.replace('cellsize 10', 'dx 10\ndy 4'))).toEqual({ ...expected, dy: 4, y0: 202.5 });
    expect([text, sample('points.csv')].map((content) => isGrid(bytesOf(content), 'a'))).toEqual([
      true,
      false,
    ]);
  });

  test('must hold what its header says', () => {
    expect(() => grid(text.replace('ncols 3', 'ncols 2'))).toThrow(/line 8: there are values after/);
    expect(() => grid(text.replace('nrows 2', 'nrows 3'))).toThrow(/truncated/);
    expect(() => grid(text.replace('cellsize 10\n', ''))).toThrow(/expected cellsize/);
  });
});

test('a PVD index gives its frames in order, beside itself', () => {
  const frames = [
    { time: 0.1 + 0.2, file: 'b & "c".vtu' },
    { time: 0, file: './a.vtu' },
  ];
  expect(readPvd(writePvd(frames), 'run/flow.pvd')).toEqual([
    { time: 0, parts: ['run/a.vtu'] },
    { time: 0.1 + 0.2, parts: ['run/b & "c".vtu'] },
  ]);
  expect(() => readPvd(writePvd([frames[1], frames[1]]), 'flow.pvd')).toThrow(
    /time 0 has more than one file/,
  );
});

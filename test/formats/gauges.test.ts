// The layouts are those of real gauge networks; the numbers are made up.
import { expect, test } from 'vitest';
import { readSeries } from '../../src/formats/table/samples.ts';
import { bytesOf } from './samples.ts';

const read = (text, options) => readSeries(bytesOf(text), 'g.csv', options);
const NOON = Date.UTC(2024, 1, 13, 12) / 1000;

test.each([
  '2024-02-13T12:00:00.000Z',
  '2024-02-13T22:00+10:00',
  '2024-02-13 13:00 CET',
  '2024-02-13 07:00:00 EST',
  '2024-02-13 17:30 UTC+05:30',
  '2024-02-13_12:00:00',
  '2024/02/13 12',
  '2024.02.13 12:00',
  '2024年2月13日 12:00',
  '20240213 1200',
  '20240213T120000Z',
  '202402131200',
  '2024021312',
  '13FEB2024 1200',
  '13Feb24 12:00',
  '13-FEB-24 12:00',
  '13.02.24 12:00',
  '2/13/24 12:00 p.m.',
  '12:00:00 13/02/2024',
  'Tuesday 13th February 2024 12:00',
  '"Tue, 13 Feb 2024 12:00:00 GMT"',
  '13. Februar 2024 12:00',
  '13 févr. 2024 12h00',
  '1707825600',
  '1707825600000',
])('%s is noon on 13 February 2024', (date) => {
  expect([...read(`time,level\n${date},1.5`).times]).toEqual([NOON]);
});

test.each([
  [
    'USGS',
    '# gauge\nagency_cd\tsite_no\tdatetime\ttz_cd\t1_00060\t1_00060_cd\n5s\t15s\t20d\t6s\t14n\t10s\nUSGS\t01\t2024-02-13 04:00\tPST\t1.5\tP\nUSGS\t01\t2024-02-13 04:30\tPST\tEqp\tP\nUSGS\t01\t2024-02-13 05:00\tPST\t2.5\tP',
    '1_00060',
  ],
  [
    'NOAA tides',
    'Date Time, Water Level, Sigma, O, F, R, L, Quality\n2024-02-13 12:00,1.5,0.01,0,0,0,0,v\n2024-02-13 13:00,2.5,0.01,0,0,0,0,v',
    'water level',
  ],
  [
    'NOAA page',
    '"Date","Time (GMT)","Predicted (m)","Verified (m)"\n"2024/02/13","12:00","1","1.5"\n"2024/02/13","12:30","1","-"\n"2024/02/13","13:00","1","2.5"',
    'Verified',
  ],
  [
    'NDBC',
    '#YY  MM DD hh mm WDIR WVHT\n#yr  mo dy hr mn degT    m\n2024 02 13 13 00 120  2.5\n2024 02 13 12 30 120   MM\n2024 02 13 12 00  MM  1.5',
    'WVHT',
  ],
  ['UHSLC', '2024,2,13,11,-32767\n2024,2,13,12,1.5\n2024,2,13,13,2.5'],
  ['ERDDAP', 'time,sea_level\nUTC,m\n2024-02-13T12:00:00Z,1.5\n2024-02-13T13:00:00Z,2.5'],
  [
    'CDEC',
    'STATION_ID,DURATION,SENSOR_NUMBER,SENSOR_TYPE,DATE TIME,OBS DATE,VALUE,DATA_FLAG,UNITS\nAAA,E,20,FLOW,20240213 1200,20240213 1200,1.5, ,CFS\nAAA,E,20,FLOW,20240213 1230,20240213 1230,---, ,CFS\nAAA,E,20,FLOW,20240213 1300,20240213 1300,2.5, ,CFS',
    'VALUE',
  ],
  ['HEC-DSS', 'Ordinate,Date,Time,Flow\n1,13Feb2024,1200,1.5\n2,13Feb2024,1300,2.5', 'Flow'],
  [
    'Rijkswaterstaat',
    'WAARNEMINGDATUM;WAARNEMINGTIJD (MET/CET);NUMERIEKEWAARDE\n13-02-2024;13:00:00;1,5\n13-02-2024;14:00:00;2,5',
  ],
  [
    'Environment Agency',
    'measure,dateTime,date,value,quality\nlevel,2024-02-13T12:00:00,2024-02-13,1.5,Good\nlevel,2024-02-13T13:00:00,2024-02-13,2.5,Good',
  ],
  [
    'Bureau of Meteorology',
    '#Station,1\n#Timestamp,Value,Quality Code\n2024-02-13T22:00:00.000+10:00,1.5,10\n2024-02-13T23:00:00.000+10:00,2.5,10',
    'Value',
  ],
  [
    'GRDC',
    '# GRDC\nYYYY-MM-DD;hh:mm; Value\n2024-02-13;11:00; -999.000\n2024-02-13;12:00; 1.5\n2024-02-13;13:00; 2.5',
  ],
  ['a logger', 'year,doy,hhmm,stage\n2024,44,1200,1.5\n2024,44,1300,2.5'],
  ['a model', 'time (hours since 2024-02-13),q\n12,1.5\n13,2.5'],
  ['blanks', '2024-02-13 07:00 EST 1.5\n2024-02-13 09:00 EDT 2.5'],
])('a file as %s writes it', (_, text, column) => {
  const { times, values } = read(text, { column });
  expect([[...times], [...values]]).toEqual([
    [NOON, NOON + 3600],
    [1.5, 2.5],
  ]);
});

test('a key says whether the day comes first, and which zone is meant', () => {
  const text = 'date,q\n01/02/2024 12:00,1\n02/02/2024 12:00,2';
  expect(read(text, { dayFirst: true }).times[0]).toBe(Date.UTC(2024, 1, 1, 12) / 1000);
  expect(read(text, { dayFirst: false, zone: '+10:00' }).times[0]).toBe(Date.UTC(2024, 0, 2, 2) / 1000);
  expect(() => read('date,q\n13/02/2024,1', { dayFirst: false })).toThrow(/line 2.*gives the day first/);
  const { times } = read('date,q\n2024-03-31 01:00,1\n2024-03-31 03:00,2', { zone: 'Europe/Paris' });
  expect([...times]).toEqual([0, 1].map((hour) => Date.UTC(2024, 2, 31, hour) / 1000));
});

test.each([
  ['Zeit [Std]', 3600],
  ['ElapsedMinutes', 60],
  ['time in days', 86400],
  ['t (weeks)', 604800],
  ['time [-]', 1],
])('%s counts in units of %i s', (name, seconds) => {
  expect([...read(`${name},q\n0,1\n2,1`).times]).toEqual([0, 2 * seconds]);
});

test('markers are left out, unless they may be measurements', () => {
  expect([...read('t,q\n0,1\n1,-9999\n2,-999.9\n3,9.96921e36\n4,2').values]).toEqual([1, 2]);
  const tidal = read('t,q\n0,800\n1,-999\n2,-700');
  expect([tidal.values.length, tidal.notes]).toEqual([
    3,
    [expect.stringMatching(/line 3: -999 is read as a real value/)],
  ]);
  expect([...read('t,q\n0,1\n1,-999\n2,99', { missing: 99 }).values]).toEqual([1, -999]);
});

test.each([
  ['time (fortnights),q\n0,1\n1,2', {}, /the unit of "time \(fortnights\)" is not known/],
  ['date,q\n24-02-13 12:00,1\n24-02-14 12:00,2', {}, /24-02-14 12:00/],
  ['date,tz,q\n2024-02-13 12:00,IST,1', {}, /line 2: the time zone "IST" is not known/],
  ['t,q\n202402131200,1\n202402301200,2', {}, /line 3: 202402301200 is not a date/],
  ['year,month,day,q\n2023,2,29,1', {}, /line 2: there is no such date/],
  ['t,Q(1)\n0,1\n1,2', { column: 'Q(2)' }, /no column of values called "Q\(2\)"/],
])('refuses %j', (text, options, message) => {
  expect(() => read(text, options)).toThrow(message);
});

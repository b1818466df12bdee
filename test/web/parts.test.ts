// The parts of the workbench that need no browser.
import { zlibSync } from 'fflate';
import { expect, test } from 'vitest';
import { builtInCases } from '../../src/case/built-in.ts';
import { override } from '../../src/case/overrides.ts';
import { parse, rewritten } from '../../src/web/case-text.ts';
import { checkCaseText } from '../../src/web/editor/check.ts';
import { exactStillFits } from '../../src/web/exact-fit.ts';
import { builtIn, fromLink, toLink } from '../../src/web/link.ts';
import { steadyRange, steadySymmetricRange } from '../../src/web/stage/colour-range.ts';
import { specOf } from '../../src/web/text-edits.ts';

test('a version 1 link opens for ever', () => {
  expect(
    fromLink(
      '#v1=62.eJyrVspLzE1VslLKz0nRyyrOz0tW0lEqSa0oUbJSqlaIUSrJLMlJjVGyUohRck5MO7wyRkmhVkFfXyE7taBEqRYAel4UDQ',
    ),
  ).toEqual({ name: 'old.jsonc', text: '{ "title": "Café" } // kept' });
  expect(fromLink('#case=bump').text).toBe(builtInCases.get('bump'));
});

test('a link is short for a built-in case, and whole for an edited one', () => {
  expect(toLink(builtIn('bump'))).toBe('#case=bump');
  const edited = { name: 'bump.jsonc', text: `${builtInCases.get('bump')}// ∂u/∂t 🌊` };
  expect(toLink(edited)).toMatch(/^#v1=\d+\.[\w-]+$/);
  expect(fromLink(toLink(edited))).toEqual(edited);
  expect(fromLink('#anything')).toBeUndefined();
});

test.each([
  ['evil.html', 'evil-html.jsonc'],
  ['evil.html\0.json', 'evil.html.json'],
  ['../a/b.exe', '--ab-exe.jsonc'],
  ['', 'case.jsonc'],
])('a link cannot choose the extension of %j', (name, safe) => {
  expect(fromLink(`${toLink({ name, text: '{}' })}&field=u`)).toEqual({ name: safe, text: '{}' });
});

test('an exact solution fits only while it follows the problem', () => {
  const fits = (name, from, to) =>
    exactStillFits(specOf(builtIn(name).text), specOf(builtIn(name).text.replace(from, to)));
  expect(fits('bump', '"omega": 1', '"omega": 2')).toBe(true);
  expect(fits('bump', '"n": 40', '"n": 20')).toBe(true);
  expect(fits('noh', '"hll"', '"hybrid"')).toBe(true);
  expect(fits('bump', 'omega * (0.5 - y)', '1')).toBe(false);
  expect(fits('sod', '"gamma": 1.4', '"gamma": 1.6')).toBe(false);
  expect(fits('sod', '"pLeft": 1', '"pLeft": 2')).toBe(false);
});

test.each([...builtInCases.keys()])(
  '%s has a slider or two, and the editor finds no mistake in it',
  (name) => {
    expect(Object.keys(parse(builtIn(name)).spec.sliders).length).toBeOneOf([1, 2]);
    expect(() => checkCaseText(builtIn(name))).not.toThrow();
  },
);

test('a link that is too new, too large or damaged is refused', () => {
  const packed = (text) => Buffer.from(zlibSync(Buffer.from(text))).toString('base64url');
  const bomb = packed(' '.repeat(5e6));
  expect(() => fromLink('#v2=abc')).toThrow('newer Trislope');
  expect(() => fromLink(`#v1=5000000.${bomb}`)).toThrow('more than the 1 MB');
  for (const content of [
    `100.${bomb}`,
    `x.${bomb}`,
    '',
    '12',
    '12.%%',
    `4.${packed('null')}`,
    `10.${packed('{"text":1}')}`,
  ])
    expect(() => fromLink(`#v1=${content}`)).toThrow('damaged or cut short');
  expect(() => fromLink('#case=bumb')).toThrow('Did you mean "bump"?');
  expect(() => toLink({ name: 'a', text: ' '.repeat(2e6) })).toThrow('too long for a link');
});

test.each([...builtInCases.keys()])('the controls change the text of %s as flags change the case', (name) => {
  const source = builtIn(name);
  const { mesh, constants } = parse(source).spec;
  const change = { scheme: 'first-order', refine: 1, ...((mesh.generate || constants?.n) && { n: 24 }) };
  const text = rewritten(source, change);
  expect(parse({ name, text }).spec).toEqual(override(parse(source), change).spec);
  expect(text.match(/\/\/.*/g)).toEqual(source.text.match(/\/\/.*/g));
});

test('the colour range is round, and changes only when it must', () => {
  const unit = steadyRange(undefined, [-1e-9, 0.987]);
  expect(unit).toEqual([0, 1]);
  for (const values of [
    [-0.03, 1.05],
    [0.2, 0.5],
    [0.5, 0.5],
  ])
    expect(steadyRange(unit, values)).toBe(unit);
  expect(steadyRange(unit, [0.3, 1.33])).toEqual([0, 1.4]);
  expect(steadyRange(unit, [0, 0.047])).toEqual([0, 0.05]);
  expect(steadyRange(undefined, [0, 0])).toEqual([0, 1]);
  expect(steadyRange(undefined, [1, 1.0000001])).toEqual([0.9, 1.1]);
  expect(steadySymmetricRange(undefined, [-2.7e-7, 1e-7])).toEqual([-3e-7, 3e-7]);
});

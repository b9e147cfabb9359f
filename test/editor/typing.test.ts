import { describe, expect, it } from 'vitest';
import { registry } from '../../nodes';
import { formatNumber, parseQuantity } from '../../src-renderer/design/quantity';
import { stepped } from '../../src-renderer/design/range';
import { search } from '../../src-renderer/design/search';
import { matchesShortcut, shortcutLabel } from '../../src-renderer/design/shortcut';
import { catalogue } from '../../src-renderer/graph/catalogue';

describe('a typed quantity', () => {
  it.each([
    ['1,5', '', 1.5],
    ['2 cm', 'm', 0.02],
    ['90*2', '°', 180],
    ['2,5cm + 3 mm', 'm', 0.028],
    [' −0.5 ', 'm', -0.5],
    ['1e-3', 'm', 0.001],
    ['2e3 mm', 'm', 2],
    ['1,000,000', 'Pa', 1e6],
    ['1,250.5', 'Pa', 1250.5],
    ['0,125', 'm', 0.125],
    ['50 kPa', 'Pa', 50_000],
    ['5 mPa·s', 'Pa·s', 0.005],
    ['1.2 g/cm3', 'kg/m³', 1200],
    ['36 km/h', 'm/s', 10],
    ['-9.81 m/s^2', 'm/s²', -9.81],
    ['60 rpm', '°/s', 360],
    ['5 cm', 'mm', 50],
    ['10cm/2', 'm', 0.05],
    ['40%', '', 0.4],
    ['max(1,5)', '', 5],
    ['(1,5 + 1) * 2', '', 5],
    ['0.1 * 3', '', 0.3],
    ['1920 px', 'px', 1920],
  ])('reads %s in a field of %s as %d', (text, unit, value) => {
    expect(parseQuantity(text, unit)).toBe(value);
  });

  it("stays an expression if it depends on time, with its units turned into the field's", () => {
    expect(parseQuantity('5 cm * sin($T)', 'm')).toEqual({ expr: '0.05 * sin($T)' });
  });

  it.each([
    ['2 kg', /"kg" is not a unit of this value. Use m, cm/],
    ['1/0', /finite/],
    ['sine(1)', /sin/],
    ['alert(1)', /alert/],
  ])('refuses %s and says why', (text, reason) => {
    expect(() => parseQuantity(text, 'm')).toThrow(reason);
  });

  it('may name the unit of any declared parameter', () => {
    const units = [...registry.values()].flatMap(({ params }) =>
      Object.values(params).flatMap(({ unit }) => unit ?? []),
    );
    for (const unit of new Set(units)) expect(parseQuantity(`3 ${unit}`, unit), unit).toBe(3);
  });

  it('is shown short', () => {
    expect([1 / 3, 140_000, 2.5e9, 1e-6, -0].map((value) => formatNumber(value))).toEqual([
      '0.33333',
      '140000',
      '2.5e9',
      '1e-6',
      '0',
    ]);
  });
});

describe('scrubbing', () => {
  it('moves in round steps and passes through zero exactly', () => {
    expect([-3, 5].map((steps) => stepped(0.3, steps, { slider: [-5, 5] }))).toEqual([0, 0.8]);
  });

  it('stops at a limit, and short of one that may not be reached', () => {
    expect([stepped(0.9, 50, { max: 1 }), stepped(0.1, -50, { above: 0 })]).toEqual([1, undefined]);
  });
});

describe('shortcuts', () => {
  const press = (key, more) => ({
    key,
    code: '',
    ctrlKey: false,
    metaKey: false,
    altKey: false,
    shiftKey: false,
    ...more,
  });

  it('use Command on a Mac and Control elsewhere', () => {
    const control = press('z', { ctrlKey: true });
    expect([true, false].map((mac) => matchesShortcut('Mod+Z', control, mac))).toEqual([false, true]);
    expect([true, false].map((mac) => shortcutLabel('Mod+Shift+Z', mac))).toEqual(['⌘⇧Z', 'Ctrl+Shift+Z']);
  });

  it('tell Shift apart for letters, and work on other layouts', () => {
    expect(matchesShortcut('N', press('N', { shiftKey: true }), false)).toBe(false);
    expect(matchesShortcut('=', press('=', { shiftKey: true }), false)).toBe(true);
    expect(matchesShortcut('Mod+Z', press('я', { code: 'KeyZ', ctrlKey: true }), false)).toBe(true);
  });
});

it.each([
  ['sph', 'sphere'],
  ['cube', 'box'],
  ['mpm', 'mpm'],
  ['solver', 'mpm'],
  ['sand', 'material'],
  ['trnsf', 'transform'],
])('searching for "%s" offers the %s node first', (query, type) => {
  expect(search(query, catalogue)[0].node.type).toBe(type);
});

import { createRandom } from '@longhedge/core';
import fc from 'fast-check';
import { compareSamples } from './compare.js';
import { distributionCharts } from './distribution.js';
import { buildFigures, estimateRisk } from './risk.js';

function riskOf(values, levels = [0.9]) {
  const errors = Float64Array.from(values);
  return estimateRisk(errors, errors.slice().sort(), levels);
}

function sampleOf(values, levels, key = 'mean') {
  const risk = riskOf(values, levels);
  const groups = Array.from(risk.mean.groups, (_, g) => buildFigures(risk, (pick) => pick(risk).groups[g]));
  return {
    pathsKey: '',
    figures: buildFigures(risk, (pick) => pick(risk).value),
    groups,
    penalty: { ...risk.mean, key, groups: [...risk.mean.groups] },
  };
}

const normals = (block, length) => {
  const random = createRandom({ seed: 3, purpose: 'test', block });
  return Array.from({ length }, () => random.normal());
};
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const deviation = (values) => Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)));

test('the figures of ten errors, worked by hand', () => {
  const risk = riskOf([3, -1, 0, 10, -2, 1, -4, 2, -3, 4], [0.8, 0.85, 0.7]);
  expect(risk.mean.value).toBeCloseTo(1, 12);
  expect(risk.rmse.value).toBeCloseTo(4, 12);
  expect(risk.semiRmse.value).toBeCloseTo(Math.sqrt(13), 12);
  expect(risk.skew.value).toBeCloseTo(54 / 15 ** 1.5, 12);
  expect([0.7, 0.8, 0.85].map((level) => risk.var[level].value)).toEqual([2, 3, 4]);
  expect(risk.cvar[0.8].value).toBeCloseTo(7, 12);
  expect(risk.cvar[0.85].value).toBeCloseTo((10 + 0.5 * 4) / 1.5, 12);
});

test('normal errors give the known values within four standard errors', () => {
  const risk = riskOf(normals(0, 200_000), [0.95]);
  const known = [
    [risk.mean, 0],
    [risk.rmse, 1],
    [risk.semiRmse, Math.SQRT1_2],
    [risk.skew, 0],
    [risk.var[0.95], 1.644854],
    [risk.cvar[0.95], 2.062713],
  ];
  for (const [{ value, standardError }, exact] of known)
    expect(Math.abs(value - exact)).toBeLessThan(4 * standardError);
});

describe('standard errors match the spread of 200 skewed samples', () => {
  const samples = Array.from({ length: 200 }, (_, block) => normals(block, 4096).map((z) => Math.exp(0.3 * z) - 1));
  // A standard deviation from 200 samples has a relative standard error of 5%.
  const expectMatch = (values, errors) => expect(Math.abs(mean(errors) / deviation(values) - 1)).toBeLessThan(0.2);
  const picks = Object.entries({
    mean: (figures) => figures.mean,
    rmse: (figures) => figures.rmse,
    semiRmse: (figures) => figures.semiRmse,
    var: (figures) => figures.var[0.9],
    cvar: (figures) => figures.cvar[0.9],
  });
  const risks = samples.map((sample) => riskOf(sample));
  const pairs = samples.map((sample, block) => {
    const noise = normals(1000 + block, sample.length);
    return compareSamples(sampleOf(sample.map((error, i) => 0.9 * error + 0.05 * noise[i])), sampleOf(sample));
  });

  test.each([...picks, ['skew', (figures) => figures.skew]])('of %s', (_, pick) => {
    expectMatch(
      risks.map((risk) => pick(risk).value),
      risks.map((risk) => pick(risk).standardError),
    );
  });

  test.each(picks)('of the paired difference in %s', (_, pick) => {
    expectMatch(
      pairs.map(pick),
      pairs.map((pair) => pick(pair.standardErrors)),
    );
  });
});

test('a comparison is the first less the second, at the levels that both have', () => {
  const errors = normals(0, 500);
  const shifted = errors.map((error) => error + 2);
  const difference = compareSamples(sampleOf(shifted, [0.9, 0.5]), sampleOf(errors, [0.9]));
  expect(difference.mean).toBeCloseTo(2, 12);
  expect(difference.cvar).toEqual({ 0.9: expect.closeTo(2, 12) });
  expect(difference.standardErrors.mean).toBeCloseTo(0, 12);
});

test('penalties are compared under one loss only', () => {
  const [a, b] = [normals(0, 500), normals(1, 500)];
  const { mean, penalty, standardErrors } = compareSamples(sampleOf(a), sampleOf(b));
  expect([penalty, standardErrors.penalty]).toEqual([mean, standardErrors.mean]);
  expect(compareSamples(sampleOf(a), sampleOf(b, undefined, 'other'))).not.toHaveProperty('penalty');
});

test('any sample, tied or constant too, gives finite and ordered figures and charts', () => {
  const errors = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 2, maxLength: 30 });
  const property = fc.property(errors, fc.double({ min: 0.01, max: 0.999, noNaN: true }), (values, level) => {
    const risk = riskOf(values, [level]);
    const all = [risk.mean, risk.rmse, risk.semiRmse, risk.skew, risk.var[level], risk.cvar[level]];
    expect(all.every(({ value, standardError }) => Number.isFinite(value) && standardError >= 0)).toBe(true);
    expect(risk.cvar[level].value).toBeGreaterThanOrEqual(risk.var[level].value - 1e-9);
    expect(risk.cvar[level].value).toBeLessThanOrEqual(Math.max(...values) + 1e-9);
    const { histogram, tail } = distributionCharts(Float64Array.from(values).sort());
    expect(histogram.reduce((sum, bin) => sum + bin.share, 0)).toBeCloseTo(1, 9);
    expect(tail.at(-1)).toEqual({ probability: 1 / values.length, error: Math.max(...values) });
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

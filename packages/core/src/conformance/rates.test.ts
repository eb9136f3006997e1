import { counter, pluginOf, testFaults } from './faults.fixture.js';
import { checkRates } from './index.js';
import { CURVE, hoLee } from './reference-economy.js';

const sound = hoLee(CURVE);
const tick = counter();

const after = (spoil) => ({
  simulate(paths, shocks, random) {
    const before = paths.states.rate[paths.count];
    sound.simulate(paths, shocks, random);
    spoil({ ...paths, rate: paths.states.rate, before });
  },
});
const shocked = (change) => ({
  simulate: (paths, shocks, random) =>
    sound.simulate(
      paths,
      shocks.map((z) => change(z, random)),
      random,
    ),
});
const bonds = (factor) => ({
  bond: (time, payments) => (states, from, into) => {
    sound.bond(time, payments)(states, from, into);
    into.set(into.map((price, path) => price * factor({ time, payments, rate: states.rate, at: from + path })));
  },
});
const risk = (variance, covariance) => ({
  cashRisk: (time, years) => ({
    variance: variance * sound.cashRisk(time, years).variance,
    covariance: covariance * sound.cashRisk(time, years).covariance,
  }),
});

function forgetful() {
  let first;
  return { simulate: (paths, ...rest) => sound.simulate({ ...paths, grid: (first ??= paths.grid) }, ...rest) };
}

testFaults(
  (fault) => {
    const create = () => ({ ...sound, ...(typeof fault === 'function' ? fault() : fault) });
    return checkRates(pluginOf('rates', create), {}, { paths: 3000 });
  },
  {},
  [
    ['members', 'must begin with rate', { states: ['level'] }],
    ['members', 'needs pricing.simulate', { pricing: undefined }],
    ['shapes', 'the state slope is NaN', { states: ['rate', 'slope'] }],
    ['shapes', 'the deflator on date 0 is 0.99', after(({ deflators }) => (deflators[0] = 0.99))],
    [
      'shapes',
      'under the pricing measure, the deflator is 0',
      { pricing: after(({ deflators }) => deflators.fill(0)) },
    ],
    ['determinism', 'on another instance', after(({ rate }) => (rate[0] += 1e-9 * tick()))],
    ['determinism', 'on another instance', forgetful],
    ['determinism', 'old values', after(({ rate, count, before }) => (rate[count] = before || rate[count]))],
    ['no look ahead', 'the state rate on date 0 with the next', after(({ rate, count }) => rate.copyWithin(0, count))],
    ['shocks', 'must rise with its shock', shocked((_, random) => random.normal())],
    ['shocks', 'must rise with its shock', shocked((z) => -z)],
    ["today's curve", 'price of 1 in 0.25 years', bonds(({ payments }) => 1 + 1e-6 * payments[0].years)],
    ['payments', 'the sum of single payments', bonds(({ payments }) => 1 + 1e-6 * (payments.length - 1))],
    ['payments', 'from the states of date 1 alone', bonds(({ rate }) => 1 + 0 * rate[0])],
    ['deflators', 'the mean deflator', { pricing: shocked((z) => z + 0.2) }],
    ['bonds', 'the mean of the discounted return', bonds(({ time, payments }) => 1 + 2e-3 * time * payments[0].years)],
    ['bonds', 'the covariance of', bonds(({ time, rate, at }) => (time === 2.5 ? 1 + (rate[at] - 0.0291) / 20 : 1))],
    ['cashRisk', 'the variance', risk(1.3, 1)],
    ['cashRisk', 'the covariance', risk(1, 0.7)],
  ],
);

test('options out of range are refused', () => {
  const plugin = pluginOf('rates', () => sound);
  expect(() => checkRates(plugin, {}, { years: 0.3 })).toThrow('the option years');
  expect(() => checkRates(plugin, {}, { paths: 10 })).toThrow('the option paths');
});

import { counter, pluginOf, testFaults } from './faults.fixture.js';
import { checkClaim } from './index.js';
import { CLAIM } from './reference.js';

const tick = counter();
const after = (spoil) => ({
  evaluate(paths, into) {
    const before = into.states.strike[0];
    CLAIM.evaluate(paths, into);
    spoil({ ...paths, ...into, price: paths.prices[0], strike: into.states.strike, before });
  },
});
const EXTRAS = {
  parts: [{ name: 'payoff' }],
  stochastic: true,
  evaluate(paths, into) {
    CLAIM.evaluate(paths, into);
    into.parts?.payoff.set(into.cashFlows);
  },
};
const twin = (change = {}) => ({ ...CLAIM, ...EXTRAS, ...change });
const SOUND = { ...EXTRAS, withFee: () => twin(), afterShock: () => twin(), approximation: twin() };
const drawing = (spoil) => ({
  stochastic: true,
  evaluate(paths, into, random) {
    CLAIM.evaluate(paths, into);
    if (random) spoil(into.cashFlows, random);
  },
});
const reduced = (change) => ({ reduced: { ...CLAIM.reduced, ...change } });

testFaults((fault) => checkClaim(pluginOf('claim', () => ({ ...CLAIM, ...fault }))), SOUND, [
  ['members', 'notional must be', { notional: 0 }],
  ['members', 'years must be', { years: 0 }],
  ['members', 'no grid', { years: 1e-5 }],
  ['members', 'frequency must be', { frequency: 1.5 }],
  ['members', 'level or ratio', { states: [{ name: 'strike', scale: 'log' }] }],
  ['shapes', 'the cash flow is NaN on date 0 of path 3', after(({ cashFlows }) => (cashFlows[3] = NaN))],
  ['shapes', 'the state fee is NaN', { states: [...CLAIM.states, { name: 'fee', scale: 'ratio' }] }],
  ['shapes', 'must be positive', after(({ strike }) => strike.fill(0))],
  ['input kept', 'only read the paths', after(({ price }) => (price[0] = 1))],
  ['determinism', 'on another instance', after(({ cashFlows }) => (cashFlows[0] = tick()))],
  ['determinism', 'old values', after(({ strike, before }) => (strike[0] = before || 100))],
  ['paths apart', 'out of its block', after(({ cashFlows, price, count }) => cashFlows.fill(price[count], -count))],
  ['no look ahead', 'after date 0', after(({ strike, price, count }) => strike.set(price.subarray(count)))],
  ['finer grid', 'is frequency right?', after(({ cashFlows }) => cashFlows.fill(1))],
  ['reduced', 'must name a level state', reduced({ state: 'ratchet' })],
  ['reduced', 'x on date 1', reduced({ advance: (x, logReturn) => x + logReturn })],
  ['reduced', 'the reduced cash flow on date 3', reduced({ cashFlow: () => 0 })],
  ['parts', 'the sum of the parts', { ...EXTRAS, parts: [{ name: 'payoff', income: true }] }],
  ['own risk', 'the same random numbers', drawing((flows) => (flows[0] = tick()))],
  ['own risk', 'is frequency right?', drawing((flows, random) => flows.set(flows.map(() => random.normal())))],
  ['withFee', "its years must be the claim's", { ...EXTRAS, withFee: () => twin({ years: 9 }) }],
  ['members', 'asset must be an index from 0 to 0', { asset: 1 }],
  ['afterShock', 'after factors of 1', { afterShock: () => twin(after(({ strike }) => strike.fill(99))) }],
  ['afterShock', 'its notional is 0.8', { ...EXTRAS, afterShock: ([notional]) => twin({ notional }) }],
  ['approximation', 'its notional is 5', { ...EXTRAS, approximation: twin({ notional: 5 }) }],
]);

import { catalogueWith, MARKET, perform, specOf } from '../runs.fixture.js';
import { checkRun } from '../index.js';

const call = { type: 'european', option: 'call', strike: 100, years: 30 };
const HESTON = {
  type: 'heston',
  rate: 0.03,
  drift: 0.07,
  variance: 0.04,
  meanReversion: 0.3,
  longRunVariance: 0.04,
  volOfVariance: 1.5,
  correlation: 0.7,
};

async function warnings(changes) {
  const { events } = await perform({
    policy: { type: 'none' },
    steps: { price: { paths: 40_000, fairFee: false } },
    ...changes,
  });
  return events.filter(({ type }) => type === 'warning').map(({ message }) => message);
}

it.each([
  [{ ...MARKET, volatility: 1 }, call],
  [HESTON, { ...call, years: 10 }],
  [{ ...MARKET, volatility: 3 }, call],
  [
    { ...MARKET, volatility: 1.2 },
    { type: 'ratchet-gmmb', years: 30 },
  ],
  [
    { ...MARKET, volatility: 1.2 },
    { type: 'gmmb', years: 30, fee: 0.01 },
  ],
])('calls a price unsound when its paths do not price the asset: %j, %j', async (market, claim) => {
  expect(await warnings({ market, claim })).toEqual([expect.stringMatching(/^price: the estimate is unsound/)]);
});

it('trusts a bounded claim under a heavy tail, and any claim under a light one', async () => {
  expect(await warnings({ market: { ...MARKET, volatility: 1 }, claim: { ...call, option: 'put' } })).toEqual([]);
  expect(await warnings({ claim: call })).toEqual([]);
});

it('doubts a risk-neutral capital, and risk figures that one path decides', async () => {
  const steps = { evaluate: { paths: 2000 } };
  expect(await warnings({ market: { ...MARKET, volatility: 2 }, claim: call, capital: 'risk-neutral', steps })).toEqual(
    [expect.stringMatching(/^the risk-neutral capital: the estimate is unsound/)],
  );
  expect(await warnings({ market: { ...MARKET, volatility: 1 }, claim: call, steps })).toEqual([
    expect.stringMatching(/^evaluate: fewer than 5 paths make most of the errors' variance/),
  ]);
});

describe('limits on a large contract', () => {
  const large = { claim: { type: 'gmmb', years: 5, premium: 100_000 }, policy: { type: 'delta' }, capital: 0 };
  const within = (limits) =>
    warnings({ ...large, instruments: [{ type: 'underlying', limits }], steps: { evaluate: { paths: 1000 } } });

  it('draw a warning when they bind on most dates', async () => {
    expect(await within([-2, 2])).toEqual([
      expect.stringMatching(/at its limit on \d+% .* written on 1000 of the index/),
    ]);
  });

  it('leave room when they follow the advice of cvar', async () => {
    const [{ message }] = checkRun(
      specOf({ ...large, policy: { type: 'mlp' }, loss: { type: 'cvar' } }),
      catalogueWith(),
    );
    expect(await within(JSON.parse(/limits: (\[.*?\])/.exec(message)[1]))).toEqual([]);
  });
});

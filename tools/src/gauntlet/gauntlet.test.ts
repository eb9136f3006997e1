import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { validatePipeline } from '@longhedge/pipeline';
import { BUDGETS, runSetting, writePipeline } from './run.js';
import { drawSettings } from './settings.js';
import { describeOutcomes } from './table.js';
import { judge, scoreOf } from './verdict.js';

const folder = mkdtempSync(join(tmpdir(), 'gauntlet-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

describe('the settings', () => {
  it('depend on the seed alone', () => {
    expect(drawSettings(3)).toEqual(drawSettings(3));
    expect(drawSettings(3)).not.toEqual(drawSettings(4));
  });

  it('cover every choice, whatever the seed', () => {
    const types = [
      'european ratchet-gmmb gmmb gmdb gmwb book underlying future call put bond swap',
      'black-scholes merton kou heston bates regime-switching gjr-garch economy hull-white',
      'mse semi-mse cvar entropic deficiency surplus-changes',
    ].flatMap((line) => line.split(' ').map((type) => `"type":"${type}"`));
    const keys = ['rollUpRate', 'dynamic', 'trackingError', 'dividendYield', 'cost', 'limits'];
    const numbers = ['"years":1[,}]', '"years":40', '"fee":0,', '"fee":0.03', 'σ 0.1"', 'σ 0.35"'];
    const frequencies = [1, 2, 4, 12, 52].map((count) => `"rebalancesPerYear":${count},`);
    const wanted = [...types, ...keys, ...numbers, ...frequencies, '"base":"ratchet"', '"riskPremium":false'];
    for (let seed = 0; seed < 100; seed++) {
      const settings = drawSettings(seed);
      const text = JSON.stringify(settings);
      expect([seed, ...wanted.filter((pattern) => !new RegExp(pattern).test(text))]).toEqual([seed]);
      expect(settings.filter(({ hasOptimum }) => hasOptimum)).toHaveLength(10);
      expect(settings.filter(({ periods }) => periods <= 60).length).toBeGreaterThanOrEqual(36);
    }
  });

  it('are valid pipelines, and variance-optimal serves those with an optimum', async () => {
    for (const setting of drawSettings(2)) {
      const file = writePipeline(setting, BUDGETS.short.steps, join(folder, 'valid'));
      const set = setting.hasOptimum ? ['policy={type: variance-optimal}'] : [];
      expect((await validatePipeline(file, { set })).warnings).toEqual([]);
    }
  });
});

describe('the verdict', () => {
  const rival = (penalty, gap) => ({
    penalty,
    rmse: Math.sqrt(penalty),
    worst: 10 * penalty,
    difference: { penalty: gap, rmse: 5 - Math.sqrt(penalty), standardErrors: { penalty: gap && 2, rmse: 0.2 } },
  });
  const outcomes = (...scores) => scores.map((score, i) => ({ number: i + 1, hasOptimum: i === 0, score }));
  const good = { z: 1.9, kept: 'network', optimum: { excess: 0.029 } };
  const holding = (...scores) => judge(outcomes(...scores)).map(({ holds }) => holds);

  it('takes the baseline of least loss, and keeps the optimum apart', () => {
    const baselines = { greeks: rival(30, -5), delta: rival(19, 6), 'variance-optimal': rival(16, 9) };
    expect(scoreOf({ kept: 'network' }, { penalty: 25, worst: 7, baselines })).toMatchObject({
      best: { type: 'delta', loss: 19, worst: 190 },
      z: 3,
      optimum: { rmse: 4, excess: 0.25, standardError: 0.05 },
    });
    expect(scoreOf({ kept: 'baseline' }, { penalty: 25, baselines: { greeks: rival(25, 0) } }).z).toBe(0);
  });

  it('misses each condition just past its bound', () => {
    const [nine, fallback] = [Array(9).fill(good), { ...good, kept: 'baseline' }];
    expect(holding(...nine, fallback)).toEqual([true, true, true]);
    expect(holding(...nine, { ...good, z: 2 })).toEqual([false, true, true]);
    expect(holding(...nine, fallback, fallback)).toEqual([true, false, true]);
    expect(holding({ ...good, optimum: { excess: 0.031 } })).toEqual([true, true, false]);
    expect(holding({ ...good, optimum: undefined })).toEqual([true, true, false]);
  });

  it('counts a failed setting against every condition, and says why it failed', async () => {
    const [setting] = drawSettings(1);
    const outcome = await runSetting(setting, () => ({ train: { updates: -1 } }), join(folder, 'failed'), 1);
    const text = describeOutcomes([outcome], judge([outcome]));
    expect(text).toMatch(/Setting 1 failed: .*updates/);
    expect(text.match(/MISSED/g)).toHaveLength(3);
  });
});

describe('the default network', () => {
  const budget = () => ({ train: { updates: 150, batch: 256, validationPaths: 2000 }, evaluate: { paths: 10_000 } });

  it.each([
    ['a contract with a known optimum', 7],
    ['a put under deficiency, with dividends and costs', 37],
  ])(
    'beats the baselines on %s',
    async (_, number) => {
      const setting = drawSettings(1)[number - 1];
      const outcome = await runSetting(setting, budget, join(folder, 'quick'), 1);
      expect(judge([outcome]).flatMap(({ against }) => against)).toEqual([]);
      expect(outcome.score.z).toBeLessThan(-2);
      // Only a look at the future beats the optimum.
      if (setting.hasOptimum)
        expect(outcome.score.optimum.excess).toBeGreaterThan(-3 * outcome.score.optimum.standardError);
    },
    120_000,
  );
});

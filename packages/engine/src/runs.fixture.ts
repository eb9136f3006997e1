import claims from '@longhedge/claims';
import instruments from '@longhedge/instruments';
import losses from '@longhedge/losses';
import markets from '@longhedge/market-models';
import rates from '@longhedge/market-models/rates';
import policies from '@longhedge/policies';
import steps from '@longhedge/steps';
import { checkRun, createEngine } from './index.js';

export const MARKET = { type: 'black-scholes', spot: 100, rate: 0.03, drift: 0.1, volatility: 0.15 };

/** The built-in plug-ins, and `extra` ones. */
export function catalogueWith(extra = []) {
  const plugins = [...markets, ...rates, ...claims, ...instruments, ...policies, ...losses, ...steps, ...extra];
  const list = (kind) => plugins.filter((plugin) => plugin.kind === kind);
  return { list, find: (kind, type) => list(kind).find((plugin) => plugin.type === type) };
}

/** A small run, with `changes` and with every schema's defaults filled in. */
export function specOf(changes = {}, catalogue = catalogueWith()) {
  const fill = (kind, block) => {
    const properties = Object.entries(catalogue.find(kind, block.type)?.schema.properties ?? {});
    const defaults = properties.filter(([, own]) => 'default' in own).map(([name, own]) => [name, own.default]);
    return { ...Object.fromEntries(defaults), ...block };
  };
  const { seed = 1, capital = 10, rebalancesPerYear = 1, instruments = [{ type: 'underlying' }] } = changes;
  const { steps = { train: { updates: 10, batch: 100 }, evaluate: { paths: 1000 } } } = changes;
  return {
    seed,
    market: fill('market', changes.market ?? MARKET),
    claim: fill('claim', changes.claim ?? { type: 'ratchet-gmmb', years: 3 }),
    hedge: { rebalancesPerYear, capital, instruments: instruments.map((block) => fill('instrument', block)) },
    policy: fill('policy', changes.policy ?? { type: 'lstm', units: [8] }),
    loss: fill('loss', changes.loss ?? { type: 'mse' }),
    steps: Object.entries(steps).map(([key, block]) => ({ key, block: fill('step', { type: key, ...block }) })),
  };
}

/** Hooks that keep what they are given. */
export function recorder() {
  const [events, tables] = [[], {}];
  const writeTable = async (step, name, [header, ...rows]) => {
    tables[name] = rows.map((row) => Object.fromEntries(row.map((value, i) => [header[i], value])));
    return `${step}-${name}.csv`;
  };
  return { events, tables, emit: (event) => events.push(event), writeTable };
}

export async function runSteps(engine, spec) {
  const hooks = recorder();
  const session = await engine.open(spec, hooks);
  const results = {};
  for (const { key } of spec.steps) results[key] = await session.runStep(key);
  return { ...results, session, events: hooks.events, tables: hooks.tables };
}

/** Runs every step on one thread. */
export async function perform({ plugins, options, ...changes } = {}) {
  const catalogue = catalogueWith(plugins);
  const spec = specOf(changes, catalogue);
  expect(checkRun(spec, catalogue)).toEqual([]);
  return runSteps(createEngine({ catalogue, source: undefined, options: { threads: 1, ...options } }), spec);
}

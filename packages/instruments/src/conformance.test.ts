import { checkInstrument } from '@longhedge/core/conformance';
import plugins from './index.js';

const OPTIONS = [{}, { moneyness: 1.1, tenor: 0.5, cost: 0.01 }, { moneyness: 0.9, tenor: 0.75 }];
const CASES = {
  underlying: [{}, { cost: 0.001, limits: [-1, 1] }],
  call: OPTIONS,
  put: OPTIONS,
  bond: [{ tenor: 0.25 }, { tenor: 10, cost: 0.001 }],
  swap: [{ tenor: 1 }, { tenor: 10, cost: 0.001 }],
  future: [{}, { tenor: 0.75, cost: 0.001 }],
};

test.each(plugins)('$type has cases, and conforms in each', (plugin) => {
  expect(Object.keys(CASES)).toContain(plugin.type);
  for (const parameters of CASES[plugin.type]) expect(checkInstrument(plugin, parameters)).toContain('supports');
});

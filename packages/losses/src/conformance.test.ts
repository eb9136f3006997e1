import { checkLoss } from '@longhedge/core/conformance';
import plugins from './index.js';

const CASES = {
  mse: [{}],
  'semi-mse': [{}],
  cvar: [{}, { level: 0.5 }, { level: 0.999 }],
  'surplus-changes': [{}, { reportsPerYear: 2 }],
  deficiency: [{}, { level: 0.98 }],
  entropic: [{ aversion: 0.01 }, { aversion: 1 }, { aversion: 100 }],
};

test.each(plugins)('$type has cases, and conforms in each', (plugin) => {
  expect(Object.keys(CASES)).toContain(plugin.type);
  for (const parameters of CASES[plugin.type]) checkLoss(plugin, parameters);
});

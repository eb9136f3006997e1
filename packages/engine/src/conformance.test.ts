import { checkStep } from '@longhedge/core/conformance';
import plugins from './index.js';

const CASES = {
  price: [{}, { paths: 1000 }],
  train: [{}, { updates: 10 }],
  evaluate: [{}, { levels: [0.5], exportPositions: 10 }],
};

test.each(plugins)('$type has cases, and conforms in each', async (plugin) => {
  expect(Object.keys(CASES)).toContain(plugin.type);
  for (const parameters of CASES[plugin.type]) await checkStep(plugin, parameters);
});

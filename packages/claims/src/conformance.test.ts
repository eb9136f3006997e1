import { checkClaim } from '@longhedge/core/conformance';
import plugins from './index.js';

const CASES = {
  'ratchet-gmmb': [{ years: 10 }, { months: 30 }],
  european: [
    { option: 'call', strike: 110, years: 2 },
    { option: 'put', strike: 100, months: 1 },
  ],
};

test.each(plugins)('$type has cases, and conforms in each', (plugin) => {
  expect(Object.keys(CASES)).toContain(plugin.type);
  for (const parameters of CASES[plugin.type]) checkClaim(plugin, parameters);
});

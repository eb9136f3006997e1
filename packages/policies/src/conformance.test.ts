import { checkPolicy } from '@longhedge/core/conformance';
import '@tensorflow/tfjs-backend-wasm';
import * as tf from '@tensorflow/tfjs-core';
import '@tensorflow/tfjs-layers';
import plugins from './index.js';

beforeAll(() => tf.setBackend('wasm'));

const NETWORKS = [{ units: [6, 4] }];
const CASES = {
  lstm: NETWORKS,
  gru: NETWORKS,
  mlp: NETWORKS,
  'no-transaction-band': NETWORKS,
  none: [{}],
  delta: [{}, { method: 'regression', paths: 512 }],
  greeks: [{}, { method: 'regression', paths: 1024, aversion: 0.1 }],
  'whalley-wilmott': [{ aversion: 0.1 }],
  'local-risk': [{}],
  'variance-optimal': [{}],
};

test.each(plugins)('$type has cases, and conforms in each', (plugin) => {
  expect(Object.keys(CASES)).toContain(plugin.type);
  for (const parameters of CASES[plugin.type]) checkPolicy(plugin, parameters, { tf });
});

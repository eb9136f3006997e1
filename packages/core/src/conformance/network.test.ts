import '@tensorflow/tfjs-backend-wasm';
import * as tf from '@tensorflow/tfjs-core';
import '@tensorflow/tfjs-layers';
import { counter, pluginOf, testFaults } from './faults.fixture.js';
import { checkPolicy } from './index.js';

beforeAll(() => tf.setBackend('wasm'));

const tick = counter();
const dense = (units, activation = 'tanh') => ({ type: 'dense', units, activation });
const layer = ({ inputs, weights }) => tf.tanh(tf.add(tf.matMul(inputs, weights[0]), weights[1]));
const step = (positions) => () => ({ step: (_, input) => ({ positions: positions(input), memory: [] }) });
const bias = (change) => (_, weights) => ({ weights: [weights[0], { ...weights[1], ...change() }] });

function network({ inputs, instruments }, fault) {
  const weights = [
    { name: 'matrix', shape: [inputs, instruments] },
    { name: 'bias', shape: [instruments] },
  ];
  return { weights, layers: [dense(instruments)], ...step(layer)(), ...fault(instruments, weights) };
}

const pluginWith = (fault) =>
  pluginOf('policy', () => ({ kind: 'network', network: (shape) => network(shape, fault) }));

testFaults(
  (fault) => checkPolicy(pluginWith(fault), {}, { tf }).filter((check) => check !== 'members'),
  () => ({}),
  [
    ['weights', 'needs weights', () => ({ weights: [] })],
    ['weights', 'distinct names', bias(() => ({ name: 'matrix' }))],
    ['weights', 'the shape of bias', bias(() => ({ shape: [0] }))],
    ['weights', 'into 4 parts', bias(() => ({ parts: 4 }))],
    ['layers', '1 units for 3 instruments', () => ({ layers: [dense(1)] })],
    ['layers', 'knows no layer', (units) => ({ layers: [{ type: 'attention', units }] })],
    ['layers', 'a band must be', (units) => ({ layers: [dense(units), { type: 'band', units }] })],
    ['layers', 'need weights of the shapes [[6,4],[4]]', (units) => ({ layers: [{ type: 'lstm', units }] })],
    ['step', 'must have the shape', step((input) => tf.transpose(layer(input)))],
    ['step', 'not finite', step((input) => tf.div(layer(input), 0))],
    ['step', 'must return a memory', () => ({ step: (_, input) => ({ positions: layer(input) }) })],
    ['determinism', 'one instance declares', bias(() => ({ name: `bias${tick()}` }))],
    ['determinism', 'on another instance', step((input) => tf.add(layer(input), tick()))],
    ['paths apart', 'out of its batch', step((input) => tf.sub(layer(input), tf.mean(layer(input))))],
    ['gradients', 'no gradient reaches bias', step(({ inputs, weights }) => tf.matMul(inputs, weights[0]))],
    ['gradients', 'in matrix is not finite', step((input) => tf.sqrt(tf.mul(layer(input), 0)))],
    ['step against layers', 'one function', (units) => ({ layers: [dense(units, 'relu')] })],
  ],
);

test('without tf, only what a network declares is checked', () => {
  const passed = checkPolicy(pluginWith(() => ({ step: undefined })));
  expect(passed.slice(-3)).toEqual(['weights', 'layers', 'determinism']);
});

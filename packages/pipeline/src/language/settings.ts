import type { Schema } from '@longhedge/core';

export const VERSION = 1;

/** The keys that hold for a whole pipeline. */
export const PIPELINE_KEYS = ['version', 'name', 'directory', 'plugins', 'matrix'];
/** The keys that a variant of the matrix may change. */
export const RUN_KEYS = ['seed', 'market', 'claim', 'hedge', 'policy', 'loss', 'steps'];
export const HEDGE_KEYS = ['rebalancesPerYear', 'capital', 'instruments'];

/** What lies beneath every pipeline. */
export const DEFAULTS = {
  seed: 1,
  hedge: { rebalancesPerYear: 1, capital: 'risk-neutral' },
  policy: { type: 'lstm' },
  loss: { type: 'mse' },
  steps: { train: {}, evaluate: {} },
};

/** The single values of the language, wherever they stand. */
export const SETTINGS = {
  properties: {
    name: {
      description: 'The title of the report, and the default folder under out/. Default: the name of the file.',
      type: 'string',
      minLength: 1,
    },
    directory: {
      description: "The folder in which relative paths and plug-ins are looked up. Default: this file's folder.",
      type: 'string',
      minLength: 1,
    },
    plugins: {
      description: 'More plug-ins: npm packages, or paths that start with ./ or ../. They run with your rights.',
      type: 'array',
      items: { type: 'string', minLength: 1 },
    },
    seed: {
      description: 'Picks the random paths and the starting weights.',
      type: 'integer',
      minimum: 0,
      maximum: Number.MAX_SAFE_INTEGER,
    },
    rebalancesPerYear: { description: 'Trading dates a year.', type: 'integer', minimum: 1, maximum: 100_000 },
    capital: {
      description: 'What the hedge starts with: money today, risk-neutral, learned, or the type of a baseline.',
      type: ['number', 'string'],
      minimum: -1e15,
      maximum: 1e15,
    },
  },
} satisfies Schema;

/** The options of a run, as flags and in the library call. */
export const OPTIONS = {
  properties: {
    out: { description: 'The folder for the results.', type: 'string', minLength: 1 },
    threads: { description: 'Threads to compute on.', type: 'integer', minimum: 1, maximum: 256 },
    engine: { description: 'What runs the networks.', enum: ['auto', 'native', 'wasm', 'tfjs'] },
    backend: { description: 'The back end of TensorFlow.js.', enum: ['auto', 'node', 'wasm'] },
  },
} satisfies Schema;

export type * from './api.js';
export { checkRun, trainingSteps } from './checks/check.js';
export { createEngine } from './engine.js';
export { findNumber } from './plugins/market-numbers.js';
export { shardCounts } from './plugins/shards.js';
export { compareSamples } from './statistics/compare.js';
export { steps as default } from './steps-on-verbs.js';
export { availableCores } from './threads/cores.js';

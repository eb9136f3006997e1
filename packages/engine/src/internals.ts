// For the repository's own benchmark. It resolves only under the condition `longhedge-tools`, and is not promised.
export { evaluateStrategy } from './valuation/evaluation.js';
export { NetworkRunner } from './network/runner.js';
export { Partition } from './scenario/partition.js';
export { restorePolicy } from './session/stored-policy.js';
export { ThreadedEngine } from './session/threaded-engine.js';
export type { RunContext } from './threads/run-context.js';
export { completeRecipe, defaultSettings } from './training/recipe.js';
export { Trainer, type NetworkStrategy } from './training/trainer.js';

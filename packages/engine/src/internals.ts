// For the repository's own benchmark. It resolves only under the condition `longhedge-tools`, and is not promised.
export { evaluateStrategy } from './run/evaluation.js';
export { Plant } from './run/plant.js';
export type { Workshop } from './run/workshop.js';
export { completeRecipe, defaultSettings, learningRateAt } from './training/recipe.js';
export { Trainer, type NetworkStrategy } from './training/trainer.js';

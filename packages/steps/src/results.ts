// For programs that read the results of the built-in steps.
export { backtestCaveats, distinctBaselines } from './backtest/caveats.js';
export { addsPenalty, hasFrictions } from './evaluate/extras.js';
export { SHAPES } from './shapes.js';
export { mayHaveGiven } from './later-steps.js';

// What a summary of results has to say, for any display that should agree with the page. It loads no library.
export { backtestCaveats, distinctBaselines } from './backtest-facts.js';
export { addsPenalty, hasFrictions } from './extras.js';
export { duration } from './format.js';
export { layoutOf } from './layout.js';

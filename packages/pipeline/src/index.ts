export {
  calibrateMarket,
  type CalibrateOptions,
  type MarketCalibration,
} from './commands/calibrate/calibrate-market.js';
export { fitEconomy, type EconomyFit, type EconomyFitOptions } from './commands/fit/economy/fit-economy.js';
export { fitMarket, type FitOptions, type MarketFit } from './commands/fit/fit-market.js';
export { adviseHedge, type HedgeAdvice, type HedgeOptions } from './commands/hedge/hedge.js';
export type { Order, OrderAdvice, OrderOptions, Trades } from './commands/orders/advice.js';
export { adviseOrders } from './commands/orders/orders.js';
export { PipelineError, type Mistake } from './base/mistakes.js';
export type { PipelineEvent, PipelineInput, RunOptions, ValidateOptions } from './base/options.js';
export { runPipeline } from './commands/run-pipeline.js';
export { validatePipeline, type PipelineOutline } from './commands/validate-pipeline.js';

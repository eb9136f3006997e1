export { calibrateMarket, type CalibrateOptions, type MarketCalibration } from './calibrate/calibrate-market.js';
export { fitEconomy, type EconomyFit, type EconomyFitOptions } from './fit/economy/fit-economy.js';
export { fitMarket, type FitOptions, type MarketFit } from './fit/fit-market.js';
export { adviseHedge, type HedgeAdvice, type HedgeOptions } from './hedge/hedge.js';
export { PipelineError, type Mistake } from './mistakes.js';
export type { PipelineEvent, PipelineInput, RunOptions, ValidateOptions } from './options.js';
export { runPipeline } from './run-pipeline.js';
export { validatePipeline, type PipelineOutline } from './validate-pipeline.js';

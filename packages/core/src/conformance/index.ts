export { checkClaim, type ClaimOptions } from './claim.js';
export { checkInstrument, type InstrumentOptions } from './instrument.js';
export { checkLoss } from './loss.js';
export { checkMarket, type MarketOptions } from './market.js';
export { checkPolicy, type PolicyOptions } from './policy.js';
export { checkRates, type RatesOptions } from './rates.js';
export { checkStep, type StepOptions } from './step.js';
export { ConformanceError, type Failure, type SuiteOptions } from './suite.js';
export { checkService } from './service.js';

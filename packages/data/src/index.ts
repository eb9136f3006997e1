export { ContractCalendar } from './calendar.js';
export {
  CURVE_PROPERTIES,
  readCurve,
  readCurveHistory,
  type Curve,
  type CurveHistoryOptions,
  type CurveOptions,
} from './curves/index.js';
export {
  NAMED_PRICE_PROPERTIES,
  readCurveOfDay,
  readNamedPrices,
  valueOfDay,
  type NamedPriceOptions,
} from './history/day.js';
export { readHoldings, type HoldingsFile } from './holdings/index.js';
export { matchHoldings, type MatchedHoldings, type NamedHolding } from './holdings/match.js';
export { nextFuture } from './holdings/symbols.js';
export {
  curveOn,
  DIVIDEND_PROPERTIES,
  lineUp,
  readAssetPrices,
  readDividends,
  readVolatilities,
  STALE_DAYS,
  valueOn,
  VOLATILITY_PROPERTIES,
  type AssetPriceOptions,
  type DatedCurve,
  type DividendOptions,
  type LinedUp,
  type ReadSeries,
  type VolatilityOptions,
} from './history/index.js';
export {
  IMPROVEMENT_PROPERTIES,
  MORTALITY_TABLE_PROPERTIES,
  readImprovement,
  readMortality,
  type ImprovementOptions,
  type ImprovementScale,
  type MortalityOptions,
  type MortalityTable,
} from './mortality/index.js';
export {
  OPTION_PROPERTIES,
  readOptions,
  type OptionExpiry,
  type OptionFileOptions,
  type OptionSurface,
  type QuotedOption,
} from './options/index.js';
export {
  listPriceSeries,
  PRICE_PROPERTIES,
  readPrices,
  type PriceSeries,
  type PriceHistory,
  type PriceOptions,
} from './prices/index.js';
export { returnsOf } from './prices/returns-of.js';
export {
  readRecords,
  RECORD_PROPERTIES,
  type RecordField,
  type RecordOptions,
  type Records,
  type RecordValues,
} from './records/index.js';
export { readScenarios, SCENARIO_PROPERTIES, type ScenarioOptions, type Scenarios } from './scenarios/index.js';
export { findWindows, type ContractWindow } from './windows.js';

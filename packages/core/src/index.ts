export { ASSET_PROPERTY, findAsset, type Asset } from './asset.js';
export { impliedDeviation, timeValue } from './black.js';
export type { Calibration, SearchRange } from './calibration.js';
export { canonicalJson } from './canonical-json.js';
export { allocateClaimPaths } from './claim.js';
export type { Claim, ClaimContracts, ClaimPart, ClaimPaths, ClaimState, ReducedClaim } from './claim.js';
export { erfc } from './erfc.js';
export type { CurveHistory, Fit, Returns } from './fit.js';
export { createSchedule, wholeSteps, type Grid, type Schedule } from './grid.js';
export { InputError, type KeyPath } from './input-error.js';
export { statesToday, type ContractTerms, type Holding, type Holdings } from './holdings.js';
export type { Instrument, Quotes, ReducedQuote } from './instrument.js';
export type { InputFile, LoadContext } from './load.js';
export type { Loss, LossScalars } from './loss.js';
export { demandObservable, VOLATILITY_TENOR } from './history.js';
export type { DatedSeries, DiscountCurve, HistoryContents, ImpliedStates, PastQuotes } from './history.js';
export { allocatePaths, demandPaths, discountFactors } from './market.js';
export type {
  DateRange,
  Dynamics,
  Market,
  OptionQuote,
  OptionRequest,
  Paths,
  Pricing,
  Quadrature,
  Series,
} from './market.js';
export type { Layer, Network, NetworkInput, NetworkStep, Tf, WeightSpec } from './network.js';
export {
  defineClaim,
  defineInstrument,
  defineLoss,
  defineMarket,
  definePolicy,
  defineRates,
  defineService,
  defineStep,
  TOKENS,
} from './plugin.js';
export type { Capability, Contexts, Kind, Plugin, Products } from './plugin.js';
export type { Json, NetworkPolicy, Observation, Policy, Rule, RulePolicy, Solution, Target } from './policy.js';
export type {
  BarChart,
  Cell,
  ChartAxis,
  Column,
  Estimate,
  Figure,
  Line,
  LineChart,
  Notation,
  Outcome,
  Panel,
  Part,
  PlacedRun,
  Point,
  Presenter,
  Presentation,
  Prose,
  Row,
  Section,
  Style,
  Table,
  Text,
} from './presentation.js';
export type { Problem } from './problem.js';
export { createRandom, type Random, type RandomKey } from './random.js';
export { bondPrices } from './rates.js';
export type { BondPrices, Payment, RandomCurve, RateDynamics, Rates, YieldCurve } from './rates.js';
export type {
  ActuarialView,
  BacktestEffectiveness,
  BacktestFigures,
  BacktestResult,
  BaselineFigures,
  Comparison,
  CurvePoint,
  Effectiveness,
  EqualRiskResult,
  EvaluateCharts,
  EvaluateResult,
  Exposures,
  MonthsEffectiveness,
  PathRisk,
  PriceResult,
  Results,
  Provenance,
  RiskFigures,
  RunResult,
  StepResult,
  TrainingRound,
  TrainResult,
  ValueResult,
  ValueTotals,
} from './results.js';
export type {
  Attribution,
  AttributionOutcome,
  AttributionPart,
  AttributionRequest,
  AttributionResult,
  Greeks,
  GreeksEstimate,
  GreeksRequest,
  GreeksResult,
  LiabilityGreeks,
  MarketMove,
  Revaluation,
  Sampling,
  ShockOutcome,
  ShocksRequest,
} from './revaluation.js';
export type { ParametersOf, PropertySchema, Schema } from './schema.js';
export type { Hedge, Injected, LedgerOutcome, LedgerRequest, Scenario, Services } from './services.js';
export type {
  BacktestRequest,
  Block,
  EqualRiskRequest,
  EvaluateRequest,
  Step,
  StepContext,
  Stress,
  TrainRequest,
  Workload,
} from './step.js';
export { checkTraining, FIXED_BUDGET_KEYS, TRAINING_SCHEMA } from './training.js';

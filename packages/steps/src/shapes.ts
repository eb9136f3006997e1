// JSON Schemas of what the presentations read. Further fields are allowed, since a format may gain them in its version.

type Fields = Readonly<Record<string, object>>;

const TEXT = { type: 'string' };
const NUMBER = { type: 'number' };
/** JSON turns NaN into null. The page shows a dash for either. */
const FIGURE = { type: 'number', nullable: true };
const DATE = { type: 'string', pattern: '^\\d{4}-\\d\\d-\\d\\d' };

const list = (items: object): object => ({ type: 'array', items });
const keyed = (values: object): object => ({ type: 'object', additionalProperties: values });
const figures = (...names: string[]): Fields => Object.fromEntries(names.map((name) => [name, FIGURE]));
const record = (required: Fields, optional: Fields = {}): object => ({
  type: 'object',
  properties: { ...required, ...optional },
  required: Object.keys(required),
});

const MOMENTS = figures('mean', 'rmse', 'semiRmse');
const RISK = { ...MOMENTS, var: keyed(FIGURE), cvar: keyed(FIGURE) };
const EXTRAS = figures('skew', 'exposure', 'costs', 'turnover', 'atLimit', 'penalty');
const PRICE_DETAILS = { ...figures('benefits', 'fees', 'fairFee', 'fairCap'), parts: keyed(FIGURE) };
const CTE = record({ hedged: keyed(FIGURE), unhedged: keyed(FIGURE) });
const PRICE = figures('price', 'standardError');
const RANGE = { from: DATE, to: DATE };

const CHARTS = record({
  histogram: list(record(figures('from', 'to', 'share'))),
  tail: list(record(figures('probability', 'error'))),
  exposure: list(record(figures('time', 'exposure'))),
  positions: record({
    time: NUMBER,
    against: TEXT,
    instruments: list(TEXT),
    bins: list(record({ ...figures('moneyness', 'paths', 'exposure'), units: list(FIGURE) })),
  }),
});

const ACTUARIAL = record({
  years: list(record({ year: NUMBER, ...figures('net', 'standardError', 'hedgeGains'), parts: keyed(FIGURE) })),
  cte: CTE,
  standardErrors: record({ cte: CTE }),
  discount: FIGURE,
});

const RISK_ERRORS = record(RISK, figures('penalty'));
const BASELINE = record(
  {
    ...RISK,
    worst: FIGURE,
    standardErrors: RISK_ERRORS,
    difference: record({ ...RISK, standardErrors: RISK_ERRORS }, figures('penalty')),
  },
  figures('penalty'),
);

const EFFECTIVENESS = figures('varianceRemoved', 'offset');
const ALONG_PATH = record(
  { liability: TEXT, deficiency: CTE, standardErrors: record({ deficiency: CTE }) },
  { effectiveness: record({ ...EFFECTIVENESS, byPeriod: list(record({ time: NUMBER, ...EFFECTIVENESS })) }) },
);

const OVER_MONTHS = figures('months', 'liabilityChange', 'hedgeGain', 'offset', 'varianceRemoved');

const BY_MONTH = {
  effectiveness: record(
    {
      byMonth: list(record({ month: TEXT, ...figures('windows', 'liabilityChange', 'hedgeGain', 'offset') })),
      all: record(OVER_MONTHS),
      crises: list(record({ name: TEXT, from: TEXT, to: TEXT, ...OVER_MONTHS })),
    },
    { calm: record(OVER_MONTHS) },
  ),
};

const BACKTEST = {
  ...MOMENTS,
  worst: FIGURE,
  errors: list(FIGURE),
  worstWindow: list(record({ date: DATE, ...figures('price', 'wealth', 'exposure') })),
};

const TOTALS = figures('contracts', 'benefits', 'fees', 'value', 'standardError');

const BY_NAME = keyed(FIGURE);
const GREEKS = { ...figures('value', 'rho', 'theta'), delta: BY_NAME, gamma: BY_NAME, vega: BY_NAME, keyRho: BY_NAME };
const ESTIMATED_GREEKS = { ...GREEKS, standardErrors: record(GREEKS) };

const CAUSES = ['time', 'index', 'rates', 'volatility', 'cash-flows', 'went', 'came', 'trades', 'unexplained'];
const PART = record(
  { cause: { enum: CAUSES }, change: FIGURE },
  { asset: TEXT, ...figures('contracts', 'standardError', 'estimate') },
);
const ATTRIBUTION = record({ ...figures('earlier', 'today', 'change'), parts: list(PART) }, figures('standardError'));

const STEP_SHAPES: Readonly<Record<string, object>> = {
  price: record(
    {
      ...figures('claim', 'standardError', 'paths'),
      instruments: list(record({ label: TEXT, ...figures('price', 'delta') })),
    },
    { ...PRICE_DETAILS, standardErrors: record({}, PRICE_DETAILS) },
  ),
  train: record(figures('updates', 'seconds'), {
    curve: list(record(figures('update', 'training', 'validation'))),
    baseline: record({ type: TEXT, ...figures('validationLoss', 'unhedgedLoss') }),
    kept: TEXT,
    budget: record({ stopped: TEXT, tolerance: NUMBER, rounds: list(record(figures('updates', 'batch', 'change'))) }),
    approximation: record(figures('paths', 'mean', 'rmse', 'claimDeviation')),
  }),
  evaluate: record(
    { ...RISK, ...figures('paths', 'worst'), standardErrors: record(RISK, EXTRAS), charts: CHARTS },
    { ...EXTRAS, actuarial: ACTUARIAL, baselines: keyed(BASELINE), alongPath: ALONG_PATH },
  ),
  backtest: record(
    {
      ...BACKTEST,
      data: record({ file: TEXT, column: TEXT, ...RANGE }),
      windows: NUMBER,
      independentWindows: NUMBER,
      skippedWindows: NUMBER,
      modelPrices: { type: 'boolean' },
      starts: list(DATE),
      baselines: keyed(record(BACKTEST, BY_MONTH)),
    },
    {
      fittedOn: record(RANGE),
      windowsSeenByFit: NUMBER,
      sources: list(record({ kind: TEXT, file: TEXT }, { column: TEXT, asset: TEXT })),
      liability: TEXT,
      ...BY_MONTH,
    },
  ),
  'equal-risk-price': record(
    { ...PRICE, ...figures('risk', 'paths'), rounds: list(FIGURE) },
    { indifference: record({ seller: record(PRICE), buyer: record(PRICE) }) },
  ),
  value: record({
    ...TOTALS,
    products: list(record({ product: TEXT, ...TOTALS })),
    files: record({ contracts: TEXT }),
  }),
  greeks: record(
    {
      ...ESTIMATED_GREEKS,
      shocks: list(
        record(figures('indices', 'rates', 'volatility', 'liability', 'standardError'), figures('hedge', 'net')),
      ),
    },
    {
      products: list(record({ product: TEXT, contracts: FIGURE, ...ESTIMATED_GREEKS })),
      hedge: record(GREEKS, { from: TEXT }),
      files: record({ contracts: TEXT }),
    },
  ),
  attribution: record({ days: NUMBER, liability: ATTRIBUTION }, { hedge: ATTRIBUTION, ...RANGE }),
};

const DIGESTS = list(record({ name: TEXT, digest: TEXT }));
const PROVENANCE = record({ version: TEXT, settings: TEXT, files: DIGESTS, plugins: DIGESTS });

const RUN = record(
  {
    id: TEXT,
    labels: keyed(TEXT),
    status: { enum: ['done', 'failed'] },
    settings: { type: 'object' },
    steps: keyed(record({ type: TEXT })),
  },
  { error: TEXT, engine: TEXT, backend: TEXT, capital: FIGURE, warnings: list(TEXT), provenance: PROVENANCE },
);

const RESULTS_SHAPE = record({
  version: NUMBER,
  name: TEXT,
  runs: list(RUN),
  comparisons: list(
    record({ step: TEXT, run: TEXT, against: TEXT, ...RISK, standardErrors: RISK_ERRORS }, figures('penalty')),
  ),
});

/** Of `results.json` as a whole, and of the result of each built-in step by its type. */
export const SHAPES: { readonly results: object; readonly steps: Readonly<Record<string, object>> } = {
  results: RESULTS_SHAPE,
  steps: STEP_SHAPES,
};

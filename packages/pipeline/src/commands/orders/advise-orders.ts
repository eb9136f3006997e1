import { canonicalJson, findAsset, InputError, type Block, type Problem, type Sampling } from '@longhedge/core';
import { matchHoldings, readHoldings, type MatchedHoldings } from '@longhedge/data';
import { availableCores, type Desk, type Session, type TradingDay } from '@longhedge/engine';
import { messageOf } from '../../base/text.js';
import { digestOf } from '../../inputs/files.js';
import { checkDate, checkNotional, refuse } from '../hedge/contract-dates.js';
import { withStoredRun, type StoredRun } from '../hedge/stored-run.js';
import type { OrderAdvice, OrderOptions, Trades } from './advice.js';
import { Contracts } from './contracts.js';
import { decisionFile, keepDecision, standingDecision } from './last-decision.js';
import { fileAt, readQuotes, type Remarks } from './market-files.js';
import { checkOrdersPath, writeOrders } from './orders-file.js';
import { ownDay, timelineOf, type Timeline } from './trading-day.js';
import { reasonsToTrain, trainBy } from './train-again.js';

const USUAL_BASELINE = 'greeks';
/** How far fills may be from the model's prices, as a share of the value traded. */
const SLIPPAGE = 0.02;

async function timelineFor(
  problem: Problem,
  run: StoredRun,
  options: OrderOptions,
  remarks: Remarks,
): Promise<Timeline> {
  const { market, claim } = problem;
  const own = market.date ?? claim.asOf?.date;
  if (own && options.start && options.start !== own)
    refuse(`--start ${options.start}`, `the run is of ${own}; leave this out`);
  if (options.prices === undefined) {
    const needing = (['curve', 'volatilities'] as const).find((key) => options[key] !== undefined);
    if (!market.date || needing || (options.on ?? own) !== own)
      refuse('--prices', "give the file with the day's prices");
    return ownDay(problem, market.date as string);
  }
  const quoted = await readQuotes(options.prices, options, { block: run.spec.market, market }, remarks);
  if (!(own ?? options.start)) {
    remarks.warn(`the run has no date, so its claim's terms are taken to hold on ${quoted.on}; if not, give --start`);
  }
  const timeline = timelineOf(problem, quoted, own ?? options.start ?? quoted.on, remarks);
  const { past, today } = timeline;
  if (past.length === 1 && today === past[0]) return timeline;
  if (market.curve && !today.curve) refuse('--curve', "the market has random rates, so give the day's yield curve");
  const lacking = market.implied?.needsVolatilities.find((asset) => today.volatilities?.[asset] === undefined);
  if (lacking !== undefined) {
    const whose = market.assetNames?.[lacking] ?? 'the index';
    refuse('--volatility', `the variance of ${whose} is random, so give a file with its 30-day implied volatility`);
  }
  if (market.assetNames && !today.curve)
    remarks.warn("without --curve, rates are taken to have followed the run's forwards");
  return timeline;
}

/** Today's file in the place of the claim's own. Its rows must be of the day. */
async function loadBook(
  { spec, catalogue, files }: StoredRun,
  name: string,
  on: string,
  remarks: Remarks,
): Promise<NonNullable<TradingDay['book']> & { readonly digest: string }> {
  const plugin = catalogue.find('claim', spec.claim.type);
  if (!plugin?.load || !('valuationDate' in plugin.schema.properties)) {
    return refuse(`--book ${name}`, `the run's claim is a ${spec.claim.type}, which has no in-force file`);
  }
  const file = await fileAt(name);
  const claim = { ...spec.claim, file: name, valuationDate: on };
  const parameters = Object.fromEntries(Object.entries(claim).filter(([key]) => key !== 'type' && key !== '$data'));
  const read = async (path: string): Promise<typeof file> =>
    path === name ? file : { name: path, bytes: await files(path) };
  return { claim, data: await plugin.load(parameters as never, { ...remarks, read }), digest: digestOf(file.bytes) };
}

/** The real money for 1 of the run's. A claim without an amount of its own is on one unit of its index. */
function moneyOf({ claim, market }: Problem, run: StoredRun, { past }: Timeline, notional?: number): number {
  const { index, spot } = findAsset(market, claim.asset);
  const own = claim.notional ?? spot;
  return (notional ?? (run.hasOwnAmount ? own : (own * past[0].prices[index]) / spot)) / own;
}

/** The liability is valued on the paths of the run's own step for the Greeks, which has the key `byContract`. */
function samplingOf({ steps }: StoredRun): Sampling {
  const { paths, contractPaths }: Sampling & Partial<Block> =
    steps.find((step) => step?.byContract !== undefined) ?? {};
  return { paths, contractPaths };
}

async function advise(
  session: Session,
  run: StoredRun,
  options: OrderOptions,
  remarks: Remarks,
): Promise<Omit<OrderAdvice, 'notes' | 'warnings'>> {
  const { problem } = session;
  const { baseline: type = USUAL_BASELINE } = options;
  if (!run.catalogue.find('policy', type)) refuse(`--baseline ${type}`, 'there is no policy of this type');
  const file = await readHoldings(await fileAt(options.holdings));
  remarks.note(file.summary);
  const timeline = await timelineFor(problem, run, options, remarks);
  const { start, date: on } = timeline;
  const book = options.book === undefined ? undefined : await loadBook(run, options.book, on, remarks);
  const isBook = problem.claim.contracts !== undefined && 'file' in run.spec.claim;
  if (isBook && !book && on !== start) remarks.warn(`without --book, the book of ${start} is moved with the indices`);
  const money = moneyOf(problem, run, timeline, options.notional);
  const match = ({ market, instruments }: Desk['problem']): MatchedHoldings =>
    matchHoldings(file, { instruments, market: Object.create(market, { date: { value: on } }) });
  const desk = (await session.openDesk?.({
    ...timeline,
    money,
    book,
    sampling: samplingOf(run),
    check: match,
  })) as Desk;

  const { holdings, warnings } = match(desk.problem);
  warnings.forEach(remarks.warn);
  const date = timeline.dateOf(desk.period * problem.schedule.stride);
  const contracts = new Contracts(desk, holdings, on);
  const before = desk.holdingsGreeks(contracts.holdings);

  const { prices, curve, volatilities } = timeline.today;
  const rates = curve?.tenors.map((tenor) => curve.discount(tenor));
  const now = {
    day: digestOf(canonicalJson([run.digest(), start, on, prices, rates, volatilities, book?.digest, money, type])),
    positions: digestOf(canonicalJson(contracts.holdings.positions)),
    held: contracts.units,
    wealth: before.value,
  };
  const standing = await standingDecision(run.folder, now);
  const decision = standing ?? desk.decide(before.value, now.held, type);
  if (!decision.units.every(Number.isFinite)) throw new InputError('the policy gives no finite position on this day');
  const tradesTo = (targets: readonly number[]): [Trades, number[]] => {
    const { filled, ...trades } = contracts.tradesTo(targets);
    return [trades, filled];
  };
  const [trades, filled] = tradesTo(decision.units);
  if (typeof decision.baseline === 'string') remarks.warn(`${type} is left out: ${decision.baseline}`);
  const baseline = typeof decision.baseline === 'string' ? undefined : { type, ...tradesTo(decision.baseline)[0] };

  const by = isBook ? trainBy(start) : undefined;
  const reasons = [
    ...reasonsToTrain(desk, decision, before.value),
    ...(by && on > by ? [`the policy was trained on the book of ${start}`] : []),
  ];
  reasons.forEach((reason) => remarks.warn(`train again: ${reason}`));
  if (options.orders !== undefined) await writeOrders(options.orders, { on, orders: trades.orders });
  if (standing) {
    remarks.note(
      "the holdings lie on the way to the target of today's earlier run, so that stands; " +
        `to decide afresh, delete ${decisionFile(run.folder)}`,
    );
  } else {
    const slippage = trades.costs + SLIPPAGE * trades.traded;
    await keepDecision(run.folder, { ...now, filled, slippage, decision }).catch((error) =>
      remarks.warn(`the decision is not kept, so a second run today may order more: ${messageOf(error)}`),
    );
  }
  const day = { start, on, date, period: desk.period, wealth: before.value };
  return {
    ...day,
    ...trades,
    before,
    liability: desk.liability,
    unseen: desk.unseen,
    baseline,
    repeated: standing !== undefined,
    trainAgain: { reasons, by },
  };
}

export async function adviseFromHoldings(folder: string, options: OrderOptions): Promise<OrderAdvice> {
  const { holdings, prices, curve, book, volatilities = {}, notional, orders } = options;
  for (const name of ['start', 'on'] as const) if (options[name] !== undefined) checkDate(name, options[name]);
  checkNotional(notional);
  if (book !== undefined && notional !== undefined) refuse('--notional', 'the in-force file gives the amounts');
  const inputs = [
    holdings,
    prices,
    curve,
    book,
    ...(typeof volatilities === 'string' ? [volatilities] : Object.values(volatilities)),
  ];
  const paths = inputs.flatMap((each) => (typeof each === 'object' ? each.file : (each ?? [])));
  if (orders !== undefined) await checkOrdersPath(orders, paths);
  const [notes, warnings] = [new Set<string>(), new Set<string>()];
  const remarks: Remarks = {
    note: (message) => void notes.add(message),
    warn: (message) => void warnings.add(message),
  };
  const use = (session: Session, run: StoredRun): ReturnType<typeof advise> => advise(session, run, options, remarks);
  const advice = await withStoredRun(folder, remarks.warn, use, { threads: availableCores(), asTrained: true });
  return { ...advice, notes: [...notes], warnings: [...warnings] };
}

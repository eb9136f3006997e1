import { setImmediate } from 'node:timers/promises';
import { demandObservable } from '@longhedge/core';
import type { BacktestFigures, BacktestRequest, BacktestResult, DateRange } from '@longhedge/core';
import { findWindows, type ContractWindow } from '@longhedge/data';
import { BLOCK } from '@longhedge/kernel';
import type { Run } from '../plugins/assemble.js';
import { servingBaseline } from '../plugins/baselines.js';
import { solveBaseline } from '../training/solve.js';
import type { RunContext } from '../threads/run-context.js';
import type { Hedge } from '../network/follow.js';
import { curveDoubts, economyAssumptions } from './assumptions.js';
import { MonthlyTally, monthsOf, type Months } from './effectiveness.js';
import { NO_OWN_RISK, replayer } from './replay.js';
import { sourcesOf, windowsOf } from './sources.js';
import { contentsOf, type Windows } from './windows.js';

interface Test {
  readonly context: RunContext;
  readonly key: string;
  readonly history: BacktestRequest['history'];
  readonly windows: readonly ContractWindow[];
  /** What the history gives on the dates of the windows. */
  readonly past: Windows;
  readonly months?: Months;
}

/** The most windows that share no return. They come in the order of their starts. */
function independentCount(windows: readonly ContractWindow[]): number {
  let [count, free] = [0, 0];
  for (const { rows } of windows) if (rows[0] >= free) [count, free] = [count + 1, rows[rows.length - 1]];
  return count;
}

function pathOf(
  { context, history, windows, past }: Test,
  run: Run,
  hedge: Hedge,
  index: number,
): BacktestFigures['worstWindow'] {
  const { stride, steps } = run.problem.schedule;
  const [block, p] = [Math.floor(index / BLOCK), index % BLOCK];
  const on = (date: number): { date: string; price: number } => ({
    date: history.dates[windows[index].rows[date]],
    price: past.price(index, date, 0),
  });
  const path: BacktestFigures['worstWindow'][number][] = [];
  const { [p]: error } = replayer(
    run,
    context.runtime.executors,
    hedge,
    past,
    ({ period, wealth, instruments }, ledger) => {
      const exposure = instruments.reduce(
        (sum, { delta }, i) => (run.problem.instruments[i].asset ? sum : sum + ledger.positions[i][p] * delta[p]),
        0,
      );
      path.push({ ...on(period * stride), wealth: wealth[p], exposure });
    },
  )(block);
  return [...path, { ...on(steps), wealth: 0 - error, exposure: 0 }];
}

async function figuresOf(test: Test, run: Run, hedge: Hedge): Promise<BacktestFigures> {
  const { context, key, windows, past, months } = test;
  const errors: number[] = [];
  const tally = months && new MonthlyTally(months);
  const replay = replayer(run, context.runtime.executors, hedge, past, (observation, ledger) =>
    tally?.add(errors.length, observation, ledger),
  );
  while (errors.length < windows.length) {
    errors.push(...replay(errors.length / BLOCK));
    context.progress(key, errors.length, windows.length);
    await setImmediate();
    context.hooks.signal?.throwIfAborted();
  }
  const mean = (of: (error: number) => number): number => errors.reduce((sum, e) => sum + of(e), 0) / errors.length;
  const worst = errors.reduce((best, error, index) => (error > errors[best] ? index : best), 0);
  const effectiveness = tally?.effectiveness();
  return {
    mean: mean((error) => error),
    rmse: Math.sqrt(mean((error) => error ** 2)),
    semiRmse: Math.sqrt(mean((error) => Math.max(error, 0) ** 2)),
    worst: errors[worst],
    errors,
    worstWindow: pathOf(test, run, hedge, worst),
    ...(effectiveness && { effectiveness }),
  };
}

/** A baseline that cannot serve the run is left out with a warning, since the policy's own test is worth having. */
async function baselineFigures(test: Test, type: string, capital: number): Promise<BacktestFigures | undefined> {
  const { run, hooks } = test.context;
  const solved = solveBaseline(test.context, type);
  if (typeof solved !== 'string') {
    const strategy = { kind: 'rule', solution: solved.solution } as const;
    return figuresOf(test, { ...run, policy: servingBaseline(run, type) }, { strategy, capital });
  }
  hooks.emit({ type: 'warning', message: `${test.key}: the baseline ${type} is left out: ${solved}` });
  return undefined;
}

/** Follows a hedge and the baselines through every window of a history. */
export async function backtest(
  context: RunContext,
  key: string,
  request: BacktestRequest,
  hedge: Hedge,
): Promise<BacktestResult> {
  const { run, hooks } = context;
  const { problem, spec } = run;
  const { history } = request;
  const { file, column, dates } = history;
  const warn = (message: string): void => hooks.emit({ type: 'warning', message: `${key}: ${message}` });
  const { windows, skipped, gap, gapFile } = findWindows(request, problem.schedule);
  const past = windowsOf(request, windows, problem.market);
  demandObservable(problem.market, contentsOf(past, 1 + (request.otherAssets?.length ?? 0)));
  if (gap) {
    const lack = gapFile ? `${gapFile} has nothing on or shortly before` : `${file} has no price near`;
    warn(`${skipped} windows are left out, because ${lack} one of their dates, such as ${gap}`);
  }
  if (problem.claim.stochastic) warn(`${NO_OWN_RISK}, so the errors leave it out`);
  [...economyAssumptions(problem.market, past), ...curveDoubts(problem, past)].forEach(warn);
  const fittedOn = (spec.market.fittedOn as DateRange | undefined) ?? problem.market.fittedOn;
  const isSeen = ({ rows }: ContractWindow, { from, to }: DateRange): boolean =>
    dates[rows[0]] < to && dates[rows[rows.length - 1]] > from;
  const seen = fittedOn ? windows.filter((window) => isSeen(window, fittedOn)).length : 0;
  if (seen > 0) {
    const span = `${fittedOn?.from} to ${fittedOn?.to}`;
    warn(
      `the market was fitted to ${span}, which overlaps ${seen} of the ${windows.length} windows and may flatter them`,
    );
  }

  const months = monthsOf(context, request, windows, warn);
  const sources = sourcesOf(request, problem.market);
  const test = { context, key, history, windows, past, months };
  const own = await figuresOf(test, run, hedge);
  const baselines: [string, BacktestFigures][] = [];
  for (const type of request.baselines.filter((each) => each !== spec.policy.type)) {
    const figures = await baselineFigures(test, type, hedge.capital);
    if (figures) baselines.push([type, figures]);
  }
  const periods = Array.from({ length: problem.schedule.periods }, (_, period) => period);
  return {
    data: { file, column, from: dates[0], to: dates[dates.length - 1] },
    windows: windows.length,
    independentWindows: independentCount(windows),
    skippedWindows: skipped,
    ...(fittedOn && { fittedOn, windowsSeenByFit: seen }),
    modelPrices: problem.instruments.some((each) => each.contract || periods.some((period) => each.expires(period))),
    ...(sources.length > 0 && { sources }),
    ...(own.effectiveness && { liability: request.liability }),
    ...own,
    starts: windows.map(({ start }) => start),
    baselines: Object.fromEntries(baselines),
  };
}

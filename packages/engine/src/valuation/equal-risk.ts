import type { EqualRiskRequest, EqualRiskResult, Loss, TrainRequest } from '@longhedge/core';
import { guard } from '../plugins/attribution.js';
import { followTestPaths, testPaths, testScenario } from './test-paths.js';
import { Hedger } from '../training/hedger.js';
import type { RunContext } from '../threads/run-context.js';
import { unitOf } from '../scenario/claims.js';
import { meanLoss } from '../statistics/risk.js';
import type { Journal } from '../training/journal.js';
import { recipeFor } from '../training/recipe.js';
import { findRoot } from './root.js';
import type { Mean } from './sample-means.js';

/** The price has settled when a round moves it by less than this share of the seller's spread of errors. */
const SETTLED = 0.02;

/** One party's test errors, and the capital at which they were taken. */
interface Outcome {
  readonly errors: Float64Array;
  readonly capital: number;
}

/** Each path's loss, when the party keeps its positions and has `capital` in place of its own. */
function lossesAt(loss: Loss, outcome: Outcome, capital: number, discount: number): Float64Array {
  const errors = outcome.errors.map((error) => error - (capital - outcome.capital) / discount);
  const { scalars } = meanLoss(errors, loss);
  return guard(loss, () => errors.map((error) => loss.value(error, scalars)));
}

function meanOf(values: Float64Array): Mean {
  const value = values.reduce((sum, each) => sum + each, 0) / values.length;
  const squares = values.reduce((sum, each) => sum + (each - value) ** 2, 0);
  return { value, standardError: Math.sqrt(squares / (values.length * (values.length - 1))) };
}

const meanGap = (a: Float64Array, b: Float64Array): Mean => meanOf(a.map((value, path) => value - b[path]));

/** The price at which `gap`, which falls as the price rises, is 0. `scale` is a small change of price. */
async function balance(gap: (price: number) => Mean, guess: number, scale: number): Promise<Mean> {
  const first = { x: guess, y: gap(guess).value };
  let second = first;
  for (let reach = scale; second.y * first.y > 0; reach *= 2) {
    if (reach > 1e9 * scale) throw new Error('the risks of the seller and the buyer are equal at no price');
    const x = guess + Math.sign(first.y) * reach;
    second = { x, y: gap(x).value };
  }
  const value = await findRoot((price) => gap(price).value, first, second, 1e-6 * scale);
  const slope = (gap(value - scale).value - gap(value + scale).value) / (2 * scale);
  return { value, standardError: slope > 0 ? gap(value).standardError / slope : 0 };
}

/** Later rounds only follow a small change of capital. */
function refinement(context: RunContext, train: TrainRequest): TrainRequest {
  const { updates, learningRate } = recipeFor(train, context.run.problem, true);
  return { ...train, updates: Math.ceil(updates / 2), learningRate: learningRate / 4 };
}

/**
 * Carbonneau and Godin's price. Each round trains both sides at the latest price, and finds the next one with their
 * positions held fixed. At an optimum that gives each risk's true slope in the price, so the rounds converge quickly.
 */
export async function equalRiskPrice(
  context: RunContext,
  journal: Journal,
  request: EqualRiskRequest,
  guess: number,
): Promise<EqualRiskResult> {
  const { spec, problem, loss } = context.run;
  const { key } = journal;
  const warn = (message: string): void => context.hooks.emit({ type: 'warning', message: `${key}: ${message}` });
  const paths = testPaths(context, key, problem, request.paths);
  if (problem.market.curve)
    throw new Error('an equal-risk price needs cash that grows alike on all paths, and rates are random');
  const discount = testScenario(context.run).finalDiscount;
  const party = ($weight: number): Hedger => new Hedger(context.variant({ claim: { ...spec.claim, $weight } }));
  const play = async (hedger: Hedger, capital: number, train: TrainRequest): Promise<Outcome> => {
    const { strategy } = await hedger.train(journal, train, { capital, learnsCapital: false });
    const { errors } = await followTestPaths(hedger.context, key, { paths }, { strategy, capital });
    const doubt = guard(loss, () => loss.review?.(errors, meanLoss(errors, loss).scalars));
    if (doubt) warn(doubt);
    return { errors, capital };
  };
  const losses = (outcome: Outcome, capital: number): Float64Array => lossesAt(loss, outcome, capital, discount);

  const [seller, buyer] = [party(1), party(-1)];
  const rounds: number[] = [];
  for (let before = guess; ; before = rounds[rounds.length - 1]) {
    const train = rounds.length === 0 ? request.train : refinement(context, request.train);
    const [short, long] = [await play(seller, before, train), await play(buyer, -before, train)];
    const spread = meanOf(short.errors).standardError * Math.sqrt(paths) * discount;
    const scale = Math.max(SETTLED * spread, 1e-9 * unitOf(problem));
    const price = await balance((x) => meanGap(losses(short, x), losses(long, -x)), before, scale);
    rounds.push(price.value);
    // Under a monetary loss the best positions do not depend on the capital.
    const settled = loss.monetary || Math.abs(price.value - before) <= Math.max(scale, 2 * price.standardError);
    if (!settled && rounds.length < request.rounds) continue;
    if (!settled) warn(`the last round moved the price from ${before.toPrecision(5)}; more rounds may move it further`);
    const risk = meanOf(losses(short, price.value)).value;
    const result = { price: price.value, standardError: price.standardError, risk, paths, rounds };
    if (!loss.monetary) return result;

    const without = losses(await play(party(0), 0, request.train), 0);
    const indifferent = (outcome: Outcome, sign: number): { price: number; standardError: number } => {
      const { value, standardError } = meanGap(losses(outcome, 0), without);
      return { price: sign * discount * value, standardError: discount * standardError };
    };
    return { ...result, indifference: { seller: indifferent(short, 1), buyer: indifferent(long, -1) } };
  }
}

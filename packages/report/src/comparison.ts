import type { EvaluateResult } from '@longhedge/core';
import { comparableSets } from './comparable.js';
import { fixed, formatCount, formatNumber, isNumber, moneyNotation, type Notation, standardError } from './format.js';
import { type Content, type Html, markup, type RowGroup, type Section, table } from './html.js';
import { type Measure, riskMeasures } from './measures.js';
import { valueAt } from './plain.js';
import { byGroup, distinct, type Outcome } from './runs.js';

type Scored = Outcome<EvaluateResult>;

const GLOSSARY = [
  ['Capital', 'What the hedge starts with, in money today.'],
  ['Mean', 'The average error. Below zero, the hedge ends with a surplus on average.'],
  ['RMSE', 'The root mean square of the error. It counts a surplus as much as a shortfall.'],
  ['Semi-RMSE', 'The same with every surplus set to zero, so that only shortfalls count.'],
  ['VaR', 'The error that is not exceeded with the stated probability.'],
  ['CVaR', 'The average error beyond the VaR: the conditional tail expectation (CTE).'],
  ['Worst', 'The largest error on any one path. It is noisy and grows with the number of paths.'],
  ['Skew', 'Above zero, the long tail is on the side of losses.'],
  ['Exposure', 'The units of the underlying that the hedge amounts to, on average. Below zero is short.'],
];

export function notationOf({ run, result }: Scored): Notation {
  return moneyNotation([run.capital, result.rmse]);
}

/** Names the step where there are several. */
export function stepHeading(step: string, steps: readonly unknown[]): Content {
  return steps.length > 1 && markup`<h3>Step <code>${step}</code></h3>`;
}

/** A, B, … Z, AA, AB, … */
function letter(index: number): string {
  return (index >= 26 ? letter(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

function rowGroup(members: readonly Scored[], measures: readonly Measure[]): RowGroup {
  const sets = comparableSets(members);
  const rows = members.map((member) => {
    const { name, run, result } = member;
    const money = notationOf(member);
    const set = sets.find((peers) => peers.includes(member));
    const ranked = (of: (figures: EvaluateResult) => number | undefined, ranks: boolean): Content => {
      const value = of(result);
      const text = formatNumber(value, money);
      const rivals = (set ?? []).map((peer) => of(peer.result)).filter(isNumber);
      // What reads the same is a tie, and a tie of all has no winner.
      const [least, most] = [Math.min(...rivals), Math.max(...rivals)].map((rival) => formatNumber(rival, money));
      return ranks && text === least && least !== most ? markup`<strong class="best">${text}</strong>` : text;
    };
    const errors = result.standardErrors;
    const tag = set && set.length < members.length && markup`<span class="tag">${letter(sets.indexOf(set))}</span> `;
    return [
      name,
      [tag, formatNumber(run.capital, money)],
      ...measures.map(({ of, ranks }) => [ranked(of, ranks), standardError(of(errors), money)]),
      ranked(({ worst }) => worst, true),
      [formatNumber(result.skew, fixed(2)), standardError(errors.skew, fixed(2))],
      [formatNumber(result.exposure, fixed(3)), standardError(errors.exposure, fixed(3))],
    ];
  });
  return { title: members[0].group, rows };
}

function stepTable(outcomes: readonly Scored[]): Html {
  const measures = riskMeasures(outcomes.map(({ result }) => result));
  const columns = ['Run', 'Capital', ...measures.map(({ title }) => title), 'Worst', 'Skew', 'Exposure'];
  const groups = byGroup(outcomes).map((members) => rowGroup(members, measures));
  const paths = distinct(outcomes.map(({ result }) => formatCount(result.paths))).join(' or ');
  const stressed =
    outcomes.some(({ run, step }) => valueAt(run.settings, 'steps', step, 'market') !== undefined) &&
    ' This step has a market of its own (see the settings); the capital and the policy are unchanged.';
  return markup`${table('figures', columns, groups)}<p class="note">Test paths for each run: ${paths}.${stressed}</p>`;
}

/** The risk figures of every run, in a table for each `evaluate` step. */
export function comparisonSection(steps: readonly (readonly Scored[])[]): Section | undefined {
  if (steps.length === 0) return undefined;
  const ranking =
    steps.some((outcomes) => byGroup(outcomes).some((members) => members.length > 1)) &&
    markup`<p>The <strong class="best">lowest risk</strong> is marked only among runs of one group that share the market,
      the claim, the number of paths and the capital, since more capital lowers losses whatever the hedge. Where only some
      of them do, they share a letter beside their capital. A mark alone does not show that a lead is beyond noise.</p>`;
  return {
    title: 'Hedging errors',
    body: markup`<p>The hedging error is what is owed less what is held, in money at maturity: <strong>a positive error
      is a loss</strong>. Under each estimate stands its standard error, the noise that comes from a finite number of
      paths.</p>${ranking}
      ${steps.map((outcomes) => [stepHeading(outcomes[0].step, steps), stepTable(outcomes)])}
      <dl class="glossary">${GLOSSARY.map(([term, text]) => markup`<div><dt>${term}</dt><dd>${text}</dd></div>`)}</dl>`,
  };
}

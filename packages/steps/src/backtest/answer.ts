import { canonicalJson, type BacktestResult, type Outcome, type Text } from '@longhedge/core';
import { byGroup, counted, distinct, formatNumber, groupBy, moneyNotation } from '@longhedge/core/presentation';
import { baselineName } from '../evaluate/baselines.js';
import { splitByCapital } from '../evaluate/comparable.js';
import { strong } from '../layout.js';
import { listed, MOST_TOLD, range } from '../sentences.js';
import { distinctBaselines } from './caveats.js';

type Tested = Outcome<BacktestResult>;

interface Entrant {
  readonly name: string;
  readonly rmse: number;
  readonly worst: number;
}

/** Runs that may be ranked, with their baselines. */
function entrantsOf(set: readonly Tested[]): Entrant[] {
  const baselines = distinctBaselines(set).map(({ type, figures, owners }, _, all) => {
    const isAlone = all.filter((other) => other.type === type).length === 1;
    return { ...figures, name: baselineName(type) + (isAlone ? '' : ` (of ${owners[0].name})`) };
  });
  const runs = set.map(({ run, name, result }) => ({
    ...result,
    name: Object.keys(run.labels).length > 0 ? name : 'the run’s hedge',
  }));
  return [...runs, ...baselines];
}

const rankedBy = (entrants: readonly Entrant[], key: 'rmse' | 'worst'): Entrant[] =>
  entrants.toSorted((a, b) => a[key] - b[key]);

function told(set: readonly Tested[], scope: string): Text {
  const entrants = entrantsOf(set);
  const [[best, next], [safest, second]] = [rankedBy(entrants, 'rmse'), rankedBy(entrants, 'worst')];
  const money = (amount: number): string => formatNumber(amount, moneyNotation([set[0].run.capital, best.rmse]));
  const opening = `On the history${scope}, `;
  if (!next)
    return `${opening}${best.name} had an RMSE of ${money(best.rmse)} and a worst error of ${money(best.worst)}.`;
  const lead = (one: Entrant, other: Entrant, key: 'rmse' | 'worst', what: string): Text =>
    money(one[key]) === money(other[key])
      ? `${one.name} and ${other.name} tied for the ${what}, at ${money(one[key])}.`
      : [strong(`${one.name} had the ${what}`), `, ${money(one[key])} against ${money(other[key])} for ${other.name}.`];
  return [
    opening,
    lead(best, next, 'rmse', 'lowest RMSE'),
    ' In its worst window, ',
    lead(safest, second, 'worst', 'smallest loss'),
  ];
}

/** Which hedge did best on the history, and how little that proves. */
export function answerOf(tested: readonly Tested[]): Text[] {
  const groups = byGroup(tested);
  const sets = groups
    .flatMap((members) =>
      groupBy(members, ({ run, result }) => canonicalJson([run.settings.claim, result.data, result.starts])),
    )
    .flatMap(splitByCapital);
  const winners = groupBy(sets, (set) => rankedBy(entrantsOf(set), 'rmse')[0].name)
    .sort((a, b) => b.length - a.length)
    .map((won) => `${rankedBy(entrantsOf(won[0]), 'rmse')[0].name} in ${won.length}`);
  const scopeOf = (set: readonly Tested[]): string =>
    sets.length > 1 ? `, for ${listed(set.map(({ fullName }) => fullName))}` : '';
  const findings =
    sets.length > MOST_TOLD
      ? [`Of ${sets.length} separate comparisons on the history, the lowest RMSE went to ${listed(winners)}.`]
      : sets.map((set) => told(set, scopeOf(set)));
  const apart = distinct(tested.map(({ result }) => result.independentWindows));
  const windows =
    apart.length > 1 ? `${range(apart, String)} independent windows` : counted(apart[0], 'independent window');
  const split = sets.length > groups.length ? ' Runs that differ in claim, windows or capital cannot be compared.' : '';
  return [...findings, `The history holds ${windows}. There is no standard error, and a lead may be luck.${split}`];
}

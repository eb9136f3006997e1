import type { EvaluateResult } from '@longhedge/core';
import { notationOf, stepHeading } from './comparison.js';
import { formatNumber, moneyNotation, type Notation, standardError } from './format.js';
import { type Content, markup, type Section, table } from './html.js';
import { valueAt } from './plain.js';
import { byGroup, type Outcome } from './runs.js';

type Scored = Outcome<EvaluateResult>;

const PERCENT: Notation = { unit: { size: 0.01, suffix: '%', note: '' }, decimals: 1 };

/** The settings tell of a cost that is never paid or a limit that never binds; the results, of one that is built in. */
function hasFrictions({ run, result }: Scored): boolean {
  if (result.costs > 0 || result.atLimit > 0) return true;
  const instruments = [valueAt(run.settings, 'hedge', 'instruments')].flat();
  return instruments.some((block) => valueAt(block, 'cost') || valueAt(block, 'limits'));
}

function rows(members: readonly Scored[]): Content[][] {
  const traded = moneyNotation(members.map(({ result }) => result.turnover));
  return members.map((member) => {
    const { name, result } = member;
    const cell = (key: 'costs' | 'turnover' | 'atLimit', notation: Notation): Content => [
      formatNumber(result[key], notation),
      standardError(result.standardErrors[key], notation),
    ];
    return [name, cell('costs', notationOf(member)), cell('turnover', traded), cell('atLimit', PERCENT)];
  });
}

/** What each run trades and pays for it, when some run has costs or limits. */
export function frictionsSection(steps: readonly (readonly Scored[])[]): Section | undefined {
  if (!steps.flat().some(hasFrictions)) return undefined;
  const tables = steps.map((outcomes) => {
    const groups = byGroup(outcomes).map((members) => ({ title: members[0].group, rows: rows(members) }));
    return [stepHeading(outcomes[0].step, steps), table('figures', ['Run', 'Costs', 'Turnover', 'At a limit'], groups)];
  });
  return {
    title: 'Costs and limits',
    body: markup`<p><strong>Costs</strong> are what a path pays to trade, on average and with interest to maturity. They
      are already part of the hedging errors. <strong>Turnover</strong> is the value that a path buys and sells; an
      option that settles at expiry is not traded. <strong>At a limit</strong> is the share of trading dates on which
      some instrument is held at one of its limits: where it is large, the limits shape the hedge.</p>${tables}`,
  };
}

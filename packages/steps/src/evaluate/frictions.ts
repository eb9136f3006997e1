import type { Estimate, EvaluateResult, Notation, Outcome, Section } from '@longhedge/core';
import { byGroup, moneyNotation, PERCENT } from '@longhedge/core/presentation';
import { columns, estimate, paragraph, runRow, strong } from '../layout.js';
import { hasFrictions } from './extras.js';
import { notationOf } from './penalty.js';

/** What each run trades and pays for it, when some run has costs or limits. */
export function frictionsSection(outcomes: readonly Outcome<EvaluateResult>[]): Section {
  const rows = byGroup(outcomes.some(hasFrictions) ? outcomes : []).flatMap((members) => {
    const traded = moneyNotation(members.map(({ result }) => result.turnover));
    return members.map((member) => {
      const cell = (key: 'costs' | 'turnover' | 'atLimit', notation: Notation): Estimate =>
        estimate(notation, member.result[key], member.result.standardErrors[key]);
      return runRow(member, [cell('costs', notationOf(member)), cell('turnover', traded), cell('atLimit', PERCENT)]);
    });
  });
  const terminal = { title: 'costs and limits', standardErrors: false };
  return {
    title: 'Costs and limits',
    order: 14,
    before: [
      paragraph`${strong('Costs')} are what a path pays to trade, on average and with interest to maturity. They
        are already part of the hedging errors. ${strong('Turnover')} is the value that a path buys and sells; an
        option that settles at expiry is not traded. ${strong('At a limit')} is the share of trading dates on which
        some instrument is held at one of its limits: where it is large, the limits shape the hedge.`,
    ],
    parts: [{ kind: 'table', columns: columns('Run', 'Costs', 'Turnover', 'At a limit'), rows, terminal }],
  };
}

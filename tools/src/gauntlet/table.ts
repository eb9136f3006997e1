import { fixed, markdown } from '../results/format.js';
import type { Condition, Outcome, Score } from './verdict.js';

const SETTING = ['No.', 'Contract', 'Market', 'Hedge', 'Loss'];
const FIGURES = ['Network', 'Best baseline', 'z', 'Worst loss', "Baseline's worst", 'Fallback', 'Above the optimum'];

const figure = (value: number): string => value.toPrecision(4).replace(/^-/, '−').replace('e+', 'e');

function cellsOf({ loss, worst, kept, best, z, optimum }: Score): string[] {
  return [
    figure(loss),
    `${best.type} ${figure(best.loss)}`,
    fixed(z, 1),
    figure(worst),
    figure(best.worst),
    kept === 'network' ? 'no' : kept,
    optimum ? `${fixed(100 * optimum.excess, 1)}% ± ${fixed(100 * optimum.standardError, 1)}` : '',
  ];
}

function lineOf({ text, holds, against, of }: Condition): string {
  const which = against.length > 0 ? ` (${against.join(', ')})` : '';
  const status = of === 0 ? 'Not tried' : holds ? 'Met' : 'MISSED';
  return `- ${status}: ${text}. Against it: ${against.length} of ${of}${which}.`;
}

/** The table, the failures and the conditions, as Markdown. */
export function describeOutcomes(outcomes: readonly Outcome[], conditions: readonly Condition[]): string {
  const rows = outcomes.map(({ number, contract, market, hedge, loss, score }) => [
    ...[String(number), contract, market, hedge, loss],
    ...(score ? cellsOf(score) : FIGURES.map((_, column) => (column === 0 ? 'failed' : ''))),
  ]);
  return [
    markdown([[...SETTING, ...FIGURES], ...rows]),
    "Network and baseline are means of the setting's own loss on the same test paths: real-world ones, or risk-neutral ones where it has no premium. z is their " +
      'difference in paired standard errors: below 0 the network is better.',
    ...outcomes.filter(({ score }) => !score).map(({ number, error }) => `Setting ${number} failed: ${error}`),
    conditions.map(lineOf).join('\n'),
  ].join('\n\n');
}

import type { Outcome, Section, TrainResult } from '@longhedge/core';
import { PERCENT } from '@longhedge/core/presentation';
import { columns, count, estimate, paragraph, runRow } from '../layout.js';

const REASONS = {
  converged: 'more would gain little',
  limit: 'it reached its limit; more effort may help',
  undecided: 'it reached its limit, close to its baseline',
};

/** How long each training that chose its own budget went on, and why it stopped. */
export function budgetSection(outcomes: readonly Outcome<TrainResult>[]): Section {
  const title = 'Why training stopped';
  const rows = outcomes.flatMap((run) => {
    const { updates, budget } = run.result;
    const last = budget?.rounds.at(-1);
    if (!budget || !last) return [];
    const shares = [last.change, budget.tolerance].map((share) => estimate({ ...PERCENT, decimals: 2 }, share));
    const reason = budget.stopped === 'limit' && last.change <= budget.tolerance ? 'undecided' : budget.stopped;
    return [runRow(run, [count(updates), count(last.batch), ...shares, REASONS[reason]])];
  });
  if (rows.length === 0) return { title, parts: [] };
  const titles = columns('Run', 'Updates', 'Last batch', 'Last change', 'Tolerance', 'Stopped because');
  return {
    title,
    order: 68,
    before: [
      paragraph`Training goes in rounds, each on twice the paths of the one before. A round’s change is how far it moved
        the risk on the validation paths, as a share of that risk. Training stops when that is within the tolerance and
        the network clearly beats its baseline, or else at its limit. A higher effort lowers the tolerance and raises the limit.`,
    ],
    parts: [{ kind: 'table', columns: titles, rows }],
  };
}

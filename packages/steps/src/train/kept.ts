import type { Outcome, Section, Text, TrainResult } from '@longhedge/core';
import { groupBy, moneyNotation } from '@longhedge/core/presentation';
import { estimate, paragraph, runRow, strong } from '../layout.js';
import { within } from '../sentences.js';

type Trained = Outcome<TrainResult>;

/** The loss of a hedge that overflowed is stored as the largest number. */
const finite = (loss: number | undefined): number | undefined => (loss === Number.MAX_VALUE ? undefined : loss);

function keptName({ result: { kept, baseline } }: Trained): string {
  return kept === 'network' ? 'the network' : kept === 'unhedged' ? 'no hedge' : `the baseline ${baseline?.type}`;
}

const judgedRuns = (outcomes: readonly Trained[]): Trained[] =>
  outcomes.filter(({ result }) => result.kept && result.baseline);

/** For each thing that was kept in place of a network: the fact, and its cause. */
function fallbacks(outcomes: readonly Trained[]): (readonly [fact: string, cause: string])[] {
  const fallen = judgedRuns(outcomes).filter(({ result }) => result.kept !== 'network');
  return groupBy(fallen, keptName).map((same) => [
    `Training fell back on ${keptName(same[0])}${within(same, outcomes)}.`,
    `The network did no better on the validation paths, so the figures that follow are those of ${keptName(same[0])}.`,
  ]);
}

/** Says where a run is not the network that it seems to be. */
export function keptAnswer(outcomes: readonly Trained[]): Text[] {
  return fallbacks(outcomes).map(([fact, cause]) => [strong(fact), ` ${cause}`]);
}

/** The validation losses that decided whether each network was kept. */
export function keptSection(outcomes: readonly Trained[]): Section {
  const runs = judgedRuns(outcomes);
  const title = 'What training kept';
  if (runs.length === 0) return { title, parts: [] };
  const rows = runs.map((run) => {
    const { validationLoss, baseline } = run.result;
    const losses = [validationLoss, baseline?.validationLoss, baseline?.unhedgedLoss].map(finite);
    const notation = moneyNotation(losses.slice(0, 2));
    return runRow(run, [keptName(run), baseline?.type, ...losses.map((loss) => estimate(notation, loss))]);
  });
  const columns = ['Run', 'Kept', 'Baseline', 'Loss of the network', 'Of the baseline', 'Of no hedge'];
  const facts = fallbacks(outcomes).map(([fact]) => fact);
  const allKept = `${runs.length > 1 ? 'Every' : 'The'} network beat its baseline and no hedge on its validation paths, and was kept.`;
  const verdict = facts.length > 0 ? facts.join(' ') : allKept;
  return {
    title,
    order: 69,
    before: [
      paragraph`A network starts from a baseline and learns a correction to it. After training, the run keeps whichever
        has the lowest mean loss on the validation paths: the network, its baseline or no hedge. Those paths come from the
        markets that it was trained in, with or without the risk premium, so an evaluation in another may rank them otherwise.`,
    ],
    parts: [
      { kind: 'table', columns, rows, terminal: false },
      { kind: 'note', text: verdict },
    ],
  };
}

import type { Grid } from '@longhedge/core';
import type { Run } from '../plugins/assemble.js';
import type { Task } from '../threads/pool.js';
import { Cases, type Case, type Created, type Sample } from './cases.js';
import { addControls, controlCount } from './controls.js';

/** The values of some cases on one sample. Block b is added to row b mod `rows`, so a cell is a sum of paths. */
export interface Cells {
  readonly sample: Sample;
  readonly rows: number;
  /** For each case: `[row * width + path]`. */
  readonly values: ReadonlyMap<Case, Float64Array>;
  /** For each case with controls: `[(control * rows + row) * width + path]`. */
  readonly controls: ReadonlyMap<Case, Float64Array>;
}

/** Values the claim's approximation, or the claim where it has none. */
export interface QuickJob {
  readonly type: 'revalue-quick';
  readonly tasks: number;
  readonly grid: Grid;
  readonly cases: readonly Case[];
  readonly cells: readonly Cells[];
  /** A task is one case where claims cost more than paths, and otherwise one row with all the cases on its paths. */
  readonly byCase: boolean;
}

export function quickTask(job: QuickJob, run: Run): Task {
  const cases = new Cases(run, job.grid);
  const fill = ({ sample, rows, values, controls }: Cells, block: number, of: Case, created: Created): void => {
    const rowOf = (cells: Float64Array, first = 0): Float64Array =>
      cells.subarray((first + (block % rows)) * sample.width, (first + (block % rows) + 1) * sample.width);
    const [own, ofControls] = [values.get(of), controls.get(of)];
    if (own) created.addQuick(sample, block, rowOf(own));
    if (!ofControls || !of.controls) return;
    const sums = Array.from({ length: controlCount(of.controls) }, (_, control) => rowOf(ofControls, control * rows));
    addControls(cases.marketOf(of.market), cases.simulate(of.market, sample, block), of.controls, (k) => sums[k]);
  };
  if (job.byCase) {
    return (task) => {
      const created = cases.create(job.cases[task]);
      for (const cells of job.cells) {
        for (let block = 0; block < cells.sample.blocks; block++) fill(cells, block, job.cases[task], created);
      }
    };
  }
  const all = job.cases.map((each) => cases.create(each));
  return (row) => {
    for (const cells of job.cells) {
      for (let block = row; row < cells.rows && block < cells.sample.blocks; block += cells.rows) {
        job.cases.forEach((each, index) => fill(cells, block, each, all[index]));
      }
    }
  };
}

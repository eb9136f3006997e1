import type { ClaimContracts, Grid } from '@longhedge/core';
import type { Run } from '../plugins/assemble.js';
import type { Task } from '../threads/pool.js';
import { Cases, type Case, type Sample, type Terms } from './cases.js';

/** What is kept of a contract's figure x: the sums over paths of x, of x², and of x times the approximation's figure. */
export const [SUM, SQUARES, PRODUCTS, MOMENTS] = [0, 1, 2, 3];
/** A thread holds every case's values of so many contracts at a time. */
export const CONTRACTS_AT_ONCE = 1024;

/** Works out figures contract by contract, for the run's own book. */
export interface ContractsJob {
  readonly type: 'revalue-contracts';
  readonly tasks: number;
  readonly grid: Grid;
  readonly sample: Sample;
  readonly figures: readonly Terms[];
  /** For each figure: the approximation's on each path, less its mean. */
  readonly quick: readonly Float64Array[];
  readonly products: readonly string[];
  /** `[(contract * figures + figure) * MOMENTS + moment]` */
  readonly moments: Float64Array;
  /** `[((task * products + product) * figures + figure) * width + path]`, summed over the blocks. */
  readonly sums: Float64Array;
}

export const casesOf = (figures: readonly Terms[]): Case[] => [...new Set(figures.flat().map(([of]) => of))];

export function contractsTask(job: ContractsJob, run: Run): Task {
  const { sample, figures, products, moments, sums } = job;
  const { width } = sample;
  const book = run.problem.claim.contracts as ClaimContracts;
  const [cases, listed] = [new Cases(run, job.grid), casesOf(figures)];
  const created = listed.map((each) => cases.create(each));
  const values = listed.map(
    () => new Float64Array(Math.min(CONTRACTS_AT_ONCE, Math.ceil(book.count / job.tasks)) * width),
  );
  const terms = figures.map((own) => own.map(([of, weight]) => ({ of: values[listed.indexOf(of)], weight })));
  const figure = new Float64Array(width);

  const tally = (task: number, block: number, index: number, row: number): void => {
    const product = task * products.length + products.indexOf(book.describe(index).product);
    terms.forEach((own, f) => {
      figure.fill(0);
      for (const { of, weight } of own) for (let p = 0; p < width; p++) figure[p] += weight * of[row + p];
      const [quick, at, into] = [
        job.quick[f],
        (index * terms.length + f) * MOMENTS,
        (product * terms.length + f) * width,
      ];
      for (let p = 0; p < width; p++) {
        moments[at + SUM] += figure[p];
        moments[at + SQUARES] += figure[p] ** 2;
        moments[at + PRODUCTS] += figure[p] * quick[block * width + p];
        sums[into + p] += figure[p];
      }
    });
  };

  return (task) => {
    const [first, end] = [task, task + 1].map((each) => Math.floor((each * book.count) / job.tasks));
    for (let block = 0; block < sample.blocks; block++) {
      for (let from = first; from < end; from += CONTRACTS_AT_ONCE) {
        const count = Math.min(CONTRACTS_AT_ONCE, end - from);
        created.forEach((each, k) => {
          const [add, into] = [each.contracts(sample, block), values[k].fill(0)];
          for (let i = 0; i < count; i++) add(from + i, into.subarray(i * width, (i + 1) * width));
        });
        for (let i = 0; i < count; i++) tally(task, block, from + i, i * width);
      }
    }
  };
}

import type { ValueResult, ValueTotals } from '@longhedge/core';
import { asLabel } from '../labels.js';
import { BENEFITS, FEES, SQUARES, SUMS, type Plan } from './plan.js';

/** Some contracts together. `values` has their sum for each place in a batch, over all the batches. */
class Total {
  contracts = 0;
  benefits = 0;
  fees = 0;
  readonly values: Float64Array;

  constructor(private readonly plan: Plan) {
    this.values = new Float64Array(plan.places);
  }

  /** The contracts share their paths, so the error comes from the spread of their sum, and not from each one's own. */
  get figures(): ValueTotals {
    const { paths, places } = this.plan;
    const [benefits, fees] = [this.benefits / paths, this.fees / paths];
    let [squares, freedom] = [0, paths];
    this.values.forEach((sum, place) => {
      const count = Math.ceil((paths - place) / places);
      squares += (sum - count * (benefits - fees)) ** 2;
      freedom -= count ** 2 / paths;
    });
    const standardError = Math.sqrt(squares / freedom / paths);
    return { contracts: this.contracts, benefits, fees, value: benefits - fees, standardError };
  }
}

export function totalsOf(plan: Plan, shards: readonly Float64Array[]): Omit<ValueResult, 'paths' | 'files'> {
  const [all, byProduct, { places }] = [new Total(plan), new Map<string, Total>(), plan];
  shards.forEach((numbers, shard) => {
    const span = plan.spanOf(shard);
    const [products, start] = [plan.productsOf(span), SUMS * (span.to - span.from)];
    if (numbers.length !== start + places * products.length) throw new Error(`its shard ${shard} is damaged`);
    products.forEach((product, k) => {
      const own = byProduct.get(product) ?? new Total(plan);
      byProduct.set(product, own);
      for (const { values } of [all, own]) values.forEach((_, at) => (values[at] += numbers[start + places * k + at]));
    });
    for (let index = span.from, at = 0; index < span.to; index++, at += SUMS) {
      for (const total of [all, byProduct.get(plan.contracts.describe(index).product) as Total]) {
        total.contracts++;
        total.benefits += numbers[at + BENEFITS];
        total.fees += numbers[at + FEES];
      }
    }
  });
  const sorted = [...byProduct].sort(([a], [b]) => (a < b ? -1 : 1));
  return { ...all.figures, products: sorted.map(([product, { figures }]) => ({ product, ...figures })) };
}

/** A header, and a row for each contract in the order of the book. */
export function* contractRows(plan: Plan, shards: readonly Float64Array[]): Iterable<(string | number)[]> {
  const { paths, contracts } = plan;
  yield ['id', 'product', 'benefits', 'fees', 'value', 'standardError'];
  for (const [shard, numbers] of shards.entries()) {
    const { from, to } = plan.spanOf(shard);
    for (let index = from, at = 0; index < to; index++, at += SUMS) {
      const { id, product } = contracts.describe(index);
      const [benefits, fees] = [numbers[at + BENEFITS] / paths, numbers[at + FEES] / paths];
      const variance = Math.max(numbers[at + SQUARES] / paths - (benefits - fees) ** 2, 0);
      yield [asLabel(id), asLabel(product), benefits, fees, benefits - fees, Math.sqrt(variance / (paths - 1))];
    }
  }
}

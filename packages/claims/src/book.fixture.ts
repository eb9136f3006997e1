import { createRandom } from '@longhedge/core';
import { load, make } from './account.fixture.js';
import { lengthOf, unpack } from './book/packed.js';
import { book } from './index.js';

/** Synthetic model points of every kind, as the cells of a file with our own headers. */
export function syntheticPoints(count, seed = 1) {
  const random = createRandom({ seed, purpose: 'model points', block: 0 });
  const whole = (least, most) => least + Math.floor((most - least + 1) * random.uniform());
  const pick = (...choices) => choices[whole(0, choices.length - 1)];
  const anyBase = () => pick('return-of-premium', 'roll-up', 'ratchet');
  return Array.from({ length: count }, (_, index) => {
    const product = pick('gmmb', 'gmmb', 'gmdb', 'gmwb', 'gmmb+gmdb', 'gmwb+gmdb');
    const account = Math.round(1e5 * Math.exp(0.6 * random.normal()));
    const guarantee = () => Math.round(account * Math.exp(0.2 * random.normal()));
    const base = product.startsWith('gmwb') ? '' : anyBase();
    const deathBase = product.includes('+') ? anyBase() : '';
    const monthsToAnniversary = whole(1, 12);
    return {
      id: `P${index + 1}`,
      product,
      count: whole(1, 20),
      account,
      guarantee: guarantee(),
      base,
      rollUpRate: base === 'roll-up' ? pick(0.02, 0.03, 0.05) : '',
      deathBase,
      deathRollUpRate: deathBase === 'roll-up' ? pick(0.02, 0.04) : '',
      deathGuarantee: deathBase && guarantee(),
      withdrawalsPerYear: product.startsWith('gmwb') ? pick(1, 4, 12) : '',
      months: monthsToAnniversary + 12 * whole(1, 14),
      monthsToAnniversary,
      policyYear: whole(1, 8),
      age: whole(450, 750) / 10,
      fee: whole(5, 25) / 1000,
    };
  });
}

export const toCsv = (points) => [Object.keys(points[0]), ...points.map(Object.values)].join('\n') + '\n';

/** A file as a book, with its rows and what was told of it. */
export async function openBook(text, settings = {}, { files = {}, market = undefined } = {}) {
  const parameters = { file: 'book.csv', groups: 64, ...settings };
  const { data, ...told } = await load(book, parameters, { 'book.csv': text, ...files });
  const points = Array.from({ length: lengthOf(data.points) }, (_, index) => unpack(data.points, index));
  const claim = make(book, parameters, data, market);
  return { claim, points, contracts: points.map(({ contract }) => contract), data, ...told };
}

import { InputError, type Loss } from '@longhedge/core';
import { closest } from 'fastest-levenshtein';
import { PAPER_FEATURES_NEED_CAPITAL } from '../network/features.js';
import { unitOf } from '../scenario/claims.js';
import { Assembler, type Run } from '../plugins/assemble.js';

function refuse(message: string): never {
  throw new InputError(message, { key: ['hedge', 'capital'] });
}

/** Whether a gain of any size is ever worse than a smaller one. If not, more capital always lowers the loss. */
function penalisesGains(loss: Loss, unit: number): boolean {
  const sizes = [1e-3, 1e-2, 0.1, 1, 10, 100].map((size) => size * unit);
  const errors = Float64Array.from([...sizes, ...sizes.map((size) => -size)]);
  const scalars = loss.scalars?.fit(errors) ?? [];
  return errors.some((error) => loss.slope(error, scalars) < 0);
}

function givesCapital(assembler: Assembler, type: string): boolean {
  try {
    const policy = assembler.baseline(type);
    return policy.kind === 'rule' && policy.givesCapital === true;
  } catch {
    // It is no policy, or one that cannot do without parameters.
    return false;
  }
}

/** Throws when `hedge.capital` makes no sense for the rest of the run. */
export function checkCapital({ spec, catalogue, problem, policy, loss }: Run): void {
  const { capital } = spec.hedge;
  if (policy.kind === 'network' && policy.features === 'paper' && (capital === 0 || capital === 'learned')) {
    refuse(`${PAPER_FEATURES_NEED_CAPITAL}, so it cannot be ${capital}; set policy.features to scale-free`);
  }
  if (typeof capital === 'number') return;
  if (capital === 'risk-neutral') {
    if (!problem.market.pricing)
      refuse(
        `${spec.market.type} has no pricing measure; give a number, or learned, or name a \`pricing\` model if the market takes one`,
      );
  } else if (capital === 'learned') {
    if (policy.kind === 'rule') refuse(`${spec.policy.type} is not trained, so it cannot learn a capital`);
    if (!penalisesGains(loss, unitOf(problem))) {
      refuse(`more capital always lowers ${spec.loss.type}, so there is no best capital to learn; give a fixed one`);
    }
  } else {
    const assembler = new Assembler(spec, catalogue);
    if (givesCapital(assembler, capital)) {
      try {
        assembler.demandSupport('policy', capital, problem.market);
      } catch (error) {
        refuse((error as Error).message);
      }
      return assembler.baseline(capital).check?.(problem);
    }
    const types = catalogue.list('policy').map(({ type }) => type);
    const names = ['risk-neutral', 'learned', ...types.filter((type) => givesCapital(assembler, type))];
    refuse(`must be an amount of money or one of ${names.join(', ')}; did you mean ${closest(capital, names)}?`);
  }
}

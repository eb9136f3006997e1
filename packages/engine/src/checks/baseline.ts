import { InputError, type Loss, type NetworkPolicy } from '@longhedge/core';
import type { Assembler } from '../plugins/assemble.js';

function offersTarget(assembler: Assembler, type: string): boolean {
  try {
    const policy = assembler.baseline(type);
    return policy.kind === 'rule' && policy.target !== undefined;
  } catch {
    // It is no policy, or one that cannot do without parameters.
    return false;
  }
}

/** Throws when a network cannot start from the baseline that the user named, or its loss needs one that it lacks. */
export function checkBaseline(assembler: Assembler, { baseline, features }: NetworkPolicy, loss: Loss): void {
  const { spec, catalogue } = assembler;
  const refuse = (message: string): never => {
    throw new InputError(message, { key: ['policy', 'baseline'] });
  };
  if (baseline === undefined) {
    if (loss.path)
      refuse(`the loss ${spec.loss.type} needs the liability on each date, which a baseline such as greeks gives`);
    return;
  }
  if (features === 'paper')
    refuse("the paper's features belong to a network without a baseline; leave one of the two out");
  if (spec.policy.baseline === undefined || offersTarget(assembler, baseline)) return;
  const types = catalogue.list('policy').map(({ type }) => type);
  refuse(
    `a network cannot start from ${baseline}; choose from ${[...types.filter((type) => offersTarget(assembler, type)), 'none'].join(', ')}`,
  );
}

import { InputError, type Block, type Kind, type Products } from '@longhedge/core';
import { checkRun, type Catalogue, type EngineOptions, type RunSpec } from '@longhedge/engine';
import type { Draft } from './draft.js';
import type { Report } from '../yaml/findings.js';
import { descend, show, type Node } from '../yaml/tree.js';

/** Takes the place of a block that its schema refused, so that the other blocks can still be checked. */
const REFUSED: Block = { type: '(refused)' };

function refuse(): never {
  throw new InputError(REFUSED.type);
}

/** Products that draw no complaint from the other blocks. A claim or an instrument has none, and refuses. */
const STAND_INS: Partial<Products> = {
  market: { spot: 1, discount: () => 1, simulate: refuse },
  policy: { kind: 'rule', solve: refuse, rule: refuse },
  // At any scale of money it penalises gains, and losses more.
  loss: { value: (error) => error ** 2 * (error > 0 ? 2 : 1), slope: (error) => error * (error > 0 ? 4 : 2) },
  step: { role: 'trains', worksUnhedged: true, run: refuse },
};

function withStandIns(catalogue: Catalogue): Catalogue {
  return {
    list: (kind) => catalogue.list(kind),
    find<K extends Kind>(kind: K, type: string) {
      if (type !== REFUSED.type) return catalogue.find(kind, type);
      return { kind, type, description: '', schema: { properties: {} }, create: () => STAND_INS[kind] ?? refuse() };
    },
  };
}

/** The run that a draft stands for. It can be run only if no mistake was reported. */
export function specOf(draft: Draft, data: RunSpec['data']): RunSpec {
  const { market, rebalancesPerYear } = draft;
  // What is checked against a stand-in would be judged wrongly.
  const onMarket = (block: Block | undefined): Block => (market && block) ?? REFUSED;
  // Refused instruments keep the steps from being checked against a refused market. Without any, the claim does that.
  const isUnhedged = draft.instruments.length === 0;
  const hasClaim = rebalancesPerYear !== undefined && (market !== undefined || !isUnhedged);
  return {
    seed: draft.seed ?? 0,
    data,
    market: market ?? REFUSED,
    claim: (hasClaim ? draft.claim : undefined) ?? REFUSED,
    hedge: {
      rebalancesPerYear: rebalancesPerYear ?? 1,
      capital: (market && draft.capital) ?? 1,
      instruments: draft.instruments.map(onMarket),
    },
    policy: draft.policy ?? REFUSED,
    loss: draft.loss ?? REFUSED,
    steps: draft.steps.map(({ key, block }) => ({ key, block: isUnhedged ? (block ?? REFUSED) : onMarket(block) })),
  };
}

/** Reports an error of the engine or of a plug-in at the value that its key leads to. */
export function reportInputError({ key, message }: InputError, run: Node, report: Report): void {
  const { node, found } = descend(run, key);
  const isValue = node.kind === 'scalar' && node.value !== null;
  const quoted = found && isValue && !message.includes(String(node.value));
  const place = isValue ? node.place : (node.keyPlace ?? node.place);
  report(place, key, `${quoted ? `${show(node)}: ` : ''}${message.trim()}`);
}

/** Reports what no schema can see: the mistakes that plug-ins find as they are created, and those between blocks. */
export function crossCheck(
  spec: RunSpec,
  run: Node,
  catalogue: Catalogue,
  report: Report,
  options?: EngineOptions,
): void {
  for (const error of checkRun(spec, withStandIns(catalogue), options)) {
    if (!error.message.includes(REFUSED.type)) reportInputError(error, run, report);
  }
}

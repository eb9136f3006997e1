import type { KeyPath } from '@longhedge/core';
import { counted } from '../base/text.js';
import type { Report } from '../yaml/findings.js';
import { childOf, childrenOf, measure, type MapNode, type Node } from '../yaml/tree.js';

const MOST_STEPS = 100;
const MOST_INSTRUMENTS = 100;
/** Over all the runs of a pipeline. They bound the time that a validation takes. */
const MOST_VALUES_IN_ALL = 1_000_000;
const MOST_BLOCKS_IN_ALL = 100_000;
/** The markets that the engine spreads over a step's `ranges` or `markets`. */
const MARKETS_IN_RANGES = 32;

/** The blocks that a market holds by name, such as an economy's assets. */
function namedBlocks(market: Node | undefined): number {
  const within = (node?: Node): Node[] => (node ? childrenOf(node).map(([, child]) => child) : []);
  return within(market)
    .flatMap(within)
    .filter((node) => childOf(node, 'type')).length;
}

/** Adds up the runs of a pipeline from their trees alone, and reports the first limit that they pass. */
export class Workload {
  private values = 0;
  private blocks = 0;

  /** `whole` is where the limits on all runs together are reported. */
  constructor(
    private readonly whole: Node,
    private readonly report: Report,
  ) {}

  admits(run: MapNode): boolean {
    const steps = childOf(run, 'steps');
    const instruments = childOf(childOf(run, 'hedge'), 'instruments');
    const stepNodes = steps ? childrenOf(steps).map(([, step]) => step) : [];
    const instrumentCount = instruments ? childrenOf(instruments).length : 0;
    const having = (key: string): number => stepNodes.filter((step) => childOf(step, key)).length;
    // The claim and the instruments are made again for each market.
    const markets = 1 + having('market') + having('claim') + MARKETS_IN_RANGES * (having('ranges') + having('markets'));
    this.blocks += markets * (2 + namedBlocks(childOf(run, 'market')) + instrumentCount) + stepNodes.length;
    this.values += measure(run).values;

    const refuse = (node: Node, key: KeyPath, message: string): false => {
      this.report(node.keyPlace ?? node.place, key, message);
      return false;
    };
    if (steps && stepNodes.length > MOST_STEPS) {
      return refuse(steps, ['steps'], `has ${counted(stepNodes.length, 'step')}, and the limit is ${MOST_STEPS}`);
    }
    if (instruments && instrumentCount > MOST_INSTRUMENTS) {
      const message = `has ${counted(instrumentCount, 'instrument')}, and the limit is ${MOST_INSTRUMENTS}`;
      return refuse(instruments, ['hedge', 'instruments'], message);
    }
    const inAll = 'the runs together have more than the limit of';
    if (this.values > MOST_VALUES_IN_ALL) {
      return refuse(this.whole, [], `${inAll} ${counted(MOST_VALUES_IN_ALL, 'value')}; split the study`);
    }
    if (this.blocks <= MOST_BLOCKS_IN_ALL) return true;
    const rule = `the claim and the instruments count again for a step's market, and ${MARKETS_IN_RANGES} times for its ranges`;
    return refuse(this.whole, [], `${inAll} ${counted(MOST_BLOCKS_IN_ALL, 'block')} (${rule}); split the study`);
  }
}

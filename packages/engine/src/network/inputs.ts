import type { Problem } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import { claimAsset, lotOf, lotsOf, unitOf } from '../scenario/claims.js';
import { isStillHeld, hasCosts, type Scenario } from '../scenario/scenario.js';
import type { Targets } from '../ledger/targets.js';
import { lotsPerOutput, writeLotValues, writeRiskSizes, type Correction } from './correction.js';
import type { LedgerPlan, Slot } from './executor.js';
import type { FeatureSet } from './features.js';

/** The network sees (value − shift) × scale. */
export interface Scaling {
  readonly name: string;
  readonly shift: number;
  readonly scale: number;
}

/** What fixes a network's inputs, beside the run itself. */
export interface InputScalings {
  /** One for each input, in order. */
  readonly scalings: readonly Scaling[];
  /** The capital that the paper's features divide the wealth by. */
  readonly capital: number;
  /** For a network that corrects a baseline. */
  readonly correction?: Correction;
}

type Rows = Record<
  'flow' | 'wealthScale' | 'wealthOffset' | 'gains' | 'unitCosts' | 'bases' | 'scales' | 'count',
  number
>;

/** Where each term starts among the rows of one date. The features come first. */
export function inputRows({ features, instruments, costs, corrects }: LedgerPlan): Rows {
  const gains = features + 3;
  const unitCosts = gains + instruments;
  const bases = unitCosts + (costs ? instruments : 0);
  const [scales, count] = [bases + instruments, bases + (corrects ? 2 * instruments : 0)];
  return {
    flow: features,
    wealthScale: features + 1,
    wealthOffset: features + 2,
    gains,
    unitCosts,
    bases,
    scales,
    count,
  };
}

export function ledgerPlan(problem: Problem, set: FeatureSet, trains: boolean, lots: readonly number[]): LedgerPlan {
  const { periods } = problem.schedule;
  const instruments = problem.instruments.length;
  return {
    periods,
    instruments,
    trains,
    features: set.features.length,
    costs: hasCosts(problem),
    seesHeld: set.seesHeld,
    seesWealth: set.seesWealth,
    corrects: set.wealthOver === 'surplus',
    carry: Float32Array.from({ length: (periods + 1) * instruments }, (_, index) =>
      Number(isStillHeld(problem, index % instruments, Math.floor(index / instruments))),
    ),
    limits: Float32Array.from(
      problem.instruments.flatMap(({ limits }) => limits ?? [-Infinity, Infinity]),
      (limit, index) => limit / lots[index >> 1],
    ),
  };
}

/** Turns scenarios into blocks of inputs. Money is counted in units and positions in lots, so that float32 suits any size. */
export class InputWriter {
  private readonly rows: Rows;
  private readonly unit: number;
  private readonly lot: number;
  private readonly lots: readonly number[];
  private readonly asset: number;
  private readonly values = new Float64Array(BLOCK);
  private readonly sizes = new Float64Array(BLOCK);

  constructor(
    private readonly plan: LedgerPlan,
    private readonly set: FeatureSet,
    private readonly fixed: InputScalings,
    private readonly own: Problem,
  ) {
    this.unit = unitOf(own);
    this.lot = lotOf(own);
    this.lots = lotsOf(own);
    this.asset = claimAsset(own).index;
    this.rows = inputRows(plan);
  }

  allocate(): Float32Array {
    return new Float32Array((this.plan.periods + 1) * this.rows.count * BLOCK);
  }

  write(scenario: Scenario, slot: Slot, targets?: Targets): void {
    const { rows, plan } = this;
    const { inputs } = slot;
    const final = scenario.deflators(plan.periods);
    for (let p = 0; p < BLOCK; p++) slot.errorPerWealth[p] = -this.unit / final[p];
    const scale = 1 / this.unit;
    for (let date = 0; date <= plan.periods; date++) {
      const start = date * rows.count * BLOCK;
      scenario.writeFlow(date, inputs, start + rows.flow * BLOCK, scale);
      for (let i = 0; plan.costs && i < plan.instruments; i++) {
        const { cost = 0 } = scenario.problem.instruments[i];
        scenario.writeTradePrice(i, date, inputs, start + (rows.unitCosts + i) * BLOCK, cost * scale * this.lots[i]);
      }
      if (date === plan.periods) break;
      for (let i = 0; i < plan.instruments; i++) {
        scenario.writeGain(i, date, inputs, start + (rows.gains + i) * BLOCK, scale * this.lots[i]);
      }
      this.writeFeatures(scenario, date, inputs, start);
      if (targets) this.writeBaseline(scenario, targets, date, inputs, start);
      else if (plan.seesWealth) this.writeWealthTerms(scenario, date, inputs, start);
    }
  }

  private writeFeatures(scenario: Scenario, date: number, inputs: Float32Array, start: number): void {
    const { values } = this;
    for (let f = 0; f < this.plan.features; f++) {
      this.set.features[f].write(scenario, date, values);
      const { shift, scale } = this.fixed.scalings[f];
      const at = start + f * BLOCK;
      for (let p = 0; p < BLOCK; p++) inputs[at + p] = (values[p] - shift) * scale;
    }
  }

  private writeBaseline(scenario: Scenario, targets: Targets, date: number, inputs: Float32Array, start: number): void {
    const { rows, sizes, values, own, unit } = this;
    const correction = this.fixed.correction as Correction;
    const liability = targets.liability[date];
    writeRiskSizes(scenario, own, correction.growth, date, sizes);
    for (let p = 0; p < BLOCK; p++) {
      const scale = 1 / (correction.surplusScale * sizes[p]);
      inputs[start + rows.wealthScale * BLOCK + p] = unit * scale;
      inputs[start + rows.wealthOffset * BLOCK + p] = -liability[p] * scale;
    }
    targets.positions[date].forEach((units, i) => {
      const [perUnit, least, most] = [1 / this.lots[i], this.plan.limits[2 * i], this.plan.limits[2 * i + 1]];
      const [base, scale] = [start + (rows.bases + i) * BLOCK, start + (rows.scales + i) * BLOCK];
      writeLotValues(scenario, own, date, i, values);
      for (let p = 0; p < BLOCK; p++) {
        // Beyond a limit a position has no slope, so the correction starts from the limit.
        inputs[base + p] = Math.min(Math.max(units[p] * perUnit, least), most);
        inputs[scale + p] = lotsPerOutput(correction, sizes[p], values[p]);
      }
    });
  }

  private writeWealthTerms(scenario: Scenario, date: number, inputs: Float32Array, start: number): void {
    const { scalings, capital } = this.fixed;
    const { shift, scale } = scalings[scalings.length - 1];
    const [money, deflators] = [scale * this.unit, scenario.deflators(date)];
    const scaleAt = start + this.rows.wealthScale * BLOCK;
    const offsetAt = start + this.rows.wealthOffset * BLOCK;
    inputs.fill(-shift * scale, offsetAt, offsetAt + BLOCK);
    if (this.set.wealthOver === 'capital') {
      for (let p = 0; p < BLOCK; p++) inputs[scaleAt + p] = money / deflators[p] / capital;
      return;
    }
    const prices = scenario.paths.prices[this.asset];
    const from = scenario.offset(date);
    if (scenario.paths.deflators) {
      for (let p = 0; p < BLOCK; p++) inputs[scaleAt + p] = money / (deflators[p] * this.lot * prices[from + p]);
      return;
    }
    const perLot = money / deflators[0] / this.lot;
    for (let p = 0; p < BLOCK; p++) inputs[scaleAt + p] = perLot / prices[from + p];
  }
}

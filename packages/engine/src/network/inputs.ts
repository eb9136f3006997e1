import type { Problem } from '@longhedge/core';
import { BLOCK, FORMS } from '@longhedge/kernel';
import { claimAsset, lotOf, lotsOf, unitOf } from '../scenario/claims.js';
import { isStillHeld, hasCosts, type Scenario } from '../scenario/scenario.js';
import type { Targets } from '../ledger/targets.js';
import { lotsPerOutput, writeLotValues, writeRiskSizes, type Correction } from './correction.js';
import type { ExecutorFactory, LedgerPlan, Slot } from './executor.js';
import type { Feature, FeatureSet } from './features.js';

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

const [ZEROS, ONES] = [0, 1].map((value) => new Float64Array(BLOCK).fill(value));

/** Where a series stands, and its step from one trading date to the next. */
type Series = [values: () => Float64Array, step: number];
const constant = (row: Float64Array): Series => [() => row, 0];

/** Writes one row of a block's inputs, on all its dates. */
type RowWriter = (inputs: Float32Array) => void;

/** Turns scenarios into blocks of inputs. Money is counted in units and positions in lots, so that float32 suits any size. */
export class InputWriter {
  private readonly rows: Rows;
  private readonly unit: number;
  private readonly lot: number;
  private readonly lots: readonly number[];
  private readonly asset: number;
  private readonly values = new Float64Array(BLOCK);
  private readonly sizes = new Float64Array(BLOCK);
  private readonly writers = new Map<Scenario, RowWriter[]>();

  constructor(
    private readonly plan: LedgerPlan,
    private readonly set: FeatureSet,
    private readonly fixed: InputScalings,
    private readonly own: Problem,
    private readonly pack: ExecutorFactory['pack'],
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
    const { rows, plan, writers } = this;
    const final = scenario.deflators(plan.periods);
    for (let p = 0; p < BLOCK; p++) slot.errorPerWealth[p] = -this.unit / final[p];
    if (!writers.has(scenario)) writers.set(scenario, this.writersOf(scenario));
    for (const write of writers.get(scenario) as RowWriter[]) write(slot.inputs);
    for (let date = 0; targets && date < plan.periods; date++) {
      this.writeBaseline(scenario, targets, date, slot.inputs, date * rows.count * BLOCK);
    }
  }

  private writersOf(scenario: Scenario): RowWriter[] {
    const { plan, set } = this;
    return [
      this.flowWriter(scenario),
      ...set.features.map((feature, f) => this.featureWriter(scenario, feature, f)),
      ...this.lots.map((_, i) => this.gainWriter(scenario, i)),
      ...(plan.costs ? this.lots.map((_, i) => this.costWriter(scenario, i)) : []),
      ...(plan.seesWealth && !plan.corrects ? this.wealthWriters(scenario) : []),
    ];
  }

  /** A row that the kernel packs. */
  private packed(
    row: number,
    form: keyof typeof FORMS,
    factorsOn: (date: number) => [alpha: number, beta: number],
    [a, aStep]: Series,
    [b, bStep]: Series = constant(ONES),
    dates = this.plan.periods,
  ): RowWriter {
    const factors = Float64Array.from(Array.from({ length: dates }, (_, date) => factorsOn(date)).flat());
    const step = this.rows.count * BLOCK;
    return (inputs) => this.pack(FORMS[form], factors, a(), aStep, b(), bStep, inputs, row * BLOCK, step);
  }

  /** A row that fits none of the kernel's forms. */
  private byDate(
    row: number,
    write: (date: number, inputs: Float32Array, at: number) => void,
    dates = this.plan.periods,
  ): RowWriter {
    return (inputs) => {
      for (let date = 0; date < dates; date++) write(date, inputs, (date * this.rows.count + row) * BLOCK);
    };
  }

  private flowWriter(scenario: Scenario): RowWriter {
    const [row, dates, scale] = [this.rows.flow, this.plan.periods + 1, 1 / this.unit];
    if (scenario.paths.deflators || scenario.problem.schedule.stride > 1) {
      return this.byDate(row, (date, inputs, at) => scenario.writeFlow(date, inputs, at, scale), dates);
    }
    const flows: Series = [() => scenario.claim.cashFlows, BLOCK];
    return this.packed(row, 'sum', (date) => [scenario.discounts[date] * scale, 0], flows, constant(ZEROS), dates);
  }

  private featureWriter(scenario: Scenario, feature: Feature, row: number): RowWriter {
    const { values } = this;
    const { shift, scale } = this.fixed.scalings[row];
    if (!feature.formula) {
      return this.byDate(row, (date, inputs, at) => {
        feature.write(scenario, date, values);
        for (let p = 0; p < BLOCK; p++) inputs[at + p] = (values[p] - shift) * scale;
      });
    }
    const { top, bottom, logarithm, offset } = feature.formula;
    return this.packed(
      row,
      logarithm ? 'log' : 'ratio',
      (date) => [scale, ((offset?.(date) ?? 0) - shift) * scale],
      top ? [() => top(scenario), scenario.offset(1)] : constant(ZEROS),
      bottom && [() => bottom(scenario), scenario.offset(1)],
    );
  }

  private gainWriter(scenario: Scenario, i: number): RowWriter {
    const [row, scale] = [this.rows.gains + i, (1 / this.unit) * this.lots[i]];
    if (scenario.paths.deflators) {
      return this.byDate(row, (date, inputs, at) => scenario.writeGain(i, date, inputs, at, scale));
    }
    const { margined } = scenario.problem.instruments[i];
    const deflator = (date: number): number => scenario.deflators(date, scale)[0];
    const factors = (date: number): [number, number] => [deflator(date + 1), -deflator(margined ? date + 1 : date)];
    const quotes = scenario.quotes[i];
    return this.packed(row, 'sum', factors, [() => quotes.end, BLOCK], [() => quotes.begin, BLOCK]);
  }

  private costWriter(scenario: Scenario, i: number): RowWriter {
    const scale = (scenario.problem.instruments[i].cost ?? 0) * (1 / this.unit) * this.lots[i];
    return this.byDate(
      this.rows.unitCosts + i,
      (date, inputs, at) => scenario.writeTradePrice(i, date, inputs, at, scale),
      this.plan.periods + 1,
    );
  }

  private wealthWriters(scenario: Scenario): RowWriter[] {
    const { scalings, capital } = this.fixed;
    const { shift, scale } = scalings[scalings.length - 1];
    const overPrice = this.set.wealthOver === 'price';
    const money = (scale * this.unit) / (overPrice ? this.lot : capital);
    const [prices, step] = overPrice ? [() => scenario.paths.prices[this.asset], scenario.offset(1)] : constant(ONES);
    const { wealthScale, wealthOffset } = this.rows;
    const offsets = this.packed(wealthOffset, 'sum', () => [-shift * scale, 0], constant(ONES));
    if (!scenario.paths.deflators) {
      const factors = (date: number): [number, number] => [money / scenario.deflators(date)[0], 0];
      return [offsets, this.packed(wealthScale, 'ratio', factors, constant(ONES), [prices, step])];
    }
    const scales = this.byDate(wealthScale, (date, inputs, at) => {
      const [deflators, over] = [scenario.deflators(date), prices()];
      for (let p = 0; p < BLOCK; p++) inputs[at + p] = money / (deflators[p] * over[date * step + p]);
    });
    return [offsets, scales];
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
}

import type { Network, Tf } from '@longhedge/core';
import { BLOCK, pack } from '@longhedge/kernel';
import type { Tensor, Tensor2D } from '@tensorflow/tfjs-core';
import { weightViews, type Executor, type ExecutorFactory, type LedgerPlan, type Slot } from './executor.js';
import { inputRows } from './inputs.js';

/** The ledger of the kernel's `RolloutPlan`, as tensor operations that TensorFlow.js differentiates. */
class TfjsExecutor implements Executor {
  private parameters = new Float32Array();
  private gradient = new Float64Array();

  constructor(
    private readonly tf: Tf,
    private readonly plan: LedgerPlan,
    private readonly network: Network,
  ) {}

  load(parameters: Float32Array): void {
    this.parameters = parameters.slice();
    if (this.gradient.length === 0) this.gradient = new Float64Array(parameters.length);
  }

  drain(gradient: Float32Array): void {
    gradient.set(this.gradient);
    this.gradient.fill(0);
  }

  run(...[slots, setSlopes]: Parameters<Executor['run']>): void {
    const { tf, parameters } = this;
    tf.tidy(() => {
      const tensors = weightViews(this.network, parameters).map(({ spec, values }) =>
        tf.tensor(values.slice(), [...spec.shape]),
      );
      tensors.push(tf.scalar(parameters[parameters.length - 1]));
      if (!setSlopes) return void this.forward(slots, tensors);
      // The loss is not a tensor function. Its slopes enter as constants, which gives the same gradient.
      const gradients = tf.grads((...variables) => {
        const history: Tensor2D[] = [];
        const wealth = this.forward(slots, variables, history);
        const slopes = new Float32Array(slots.length * BLOCK);
        slots.forEach((slot, s) => {
          setSlopes(slot, 0, slot.count);
          slopes.set(slot.slopes, s * BLOCK);
        });
        const weighted = (values: Tensor2D): Tensor =>
          tf.sum(tf.mul(values, tf.tensor2d(slopes.slice(), [slopes.length, 1])));
        return history.reduce((sum, values, date) => {
          slots.forEach((slot, s) =>
            slopes.set(slot.historySlopes?.subarray(date * BLOCK, (date + 1) * BLOCK) ?? [], s * BLOCK),
          );
          return tf.add(sum, weighted(values));
        }, weighted(wealth));
      })(tensors);
      let at = 0;
      for (const gradient of gradients) for (const value of gradient.dataSync()) this.gradient[at++] += value;
    });
  }

  /** `[paths, width]`, from `width` rows of one date of every slot. */
  private gather(slots: readonly Slot[], date: number, row: number, width: number): Tensor2D {
    const values = new Float32Array(slots.length * BLOCK * width);
    const start = (date * inputRows(this.plan).count + row) * BLOCK;
    slots.forEach(({ inputs }, s) => {
      for (let p = 0; p < BLOCK; p++) {
        for (let i = 0; i < width; i++) values[(s * BLOCK + p) * width + i] = inputs[start + i * BLOCK + p];
      }
    });
    return this.tf.tensor2d(values, [slots.length * BLOCK, width]);
  }

  private scatter(slots: readonly Slot[], date: number, units: Tensor2D): void {
    const { instruments } = this.plan;
    const values = units.dataSync();
    slots.forEach(({ positions }, s) => {
      for (let i = 0; positions && i < instruments; i++) {
        const start = (date * instruments + i) * BLOCK;
        for (let p = 0; p < BLOCK; p++) positions[start + p] = values[(s * BLOCK + p) * instruments + i];
      }
    });
  }

  private limit(wanted: Tensor2D): Tensor2D {
    const { tf, plan } = this;
    if (!plan.limits.some(Number.isFinite)) return wanted;
    const [least, most] = [0, 1].map((side) => tf.tensor1d(plan.limits.filter((_, i) => i % 2 === side)));
    return tf.maximum(tf.minimum(wanted, most), least);
  }

  private forward(slots: readonly Slot[], tensors: readonly Tensor[], history: Tensor2D[] = []): Tensor2D {
    const { tf, plan } = this;
    const { instruments, periods } = plan;
    const rows = inputRows(plan);
    const weights = tensors.slice(0, -1);
    const none: Tensor2D = tf.zeros([slots.length * BLOCK, instruments]);
    let wealth = tensors[weights.length] as Tensor2D;
    let units = none;
    let memory: readonly Tensor2D[] = [];
    for (let date = 0; date <= periods; date++) {
      const read = (row: number, width = 1): Tensor2D => this.gather(slots, date, row, width);
      wealth = tf.sub(wealth, read(rows.flow));
      const carry = plan.carry.slice(date * instruments, (date + 1) * instruments);
      const held: Tensor2D = tf.mul(units, tf.tensor1d(carry));
      units = none;
      if (date < periods) {
        const parts = plan.features > 0 ? [read(0, plan.features)] : [];
        const [base, scale] = plan.corrects ? [rows.bases, rows.scales].map((row) => read(row, instruments)) : [];
        // A network that corrects works in steps of `scale` away from the base, and so does its band.
        const own: Tensor2D = base ? tf.div(tf.sub(held, base), scale) : held;
        const seen = (x: Tensor2D): Tensor2D => (base ? tf.div(x, tf.add(tf.mul(tf.abs(x), 0.25), 1)) : x);
        if (plan.seesHeld) parts.push(seen(own));
        if (plan.seesWealth) parts.push(seen(tf.add(tf.mul(wealth, read(rows.wealthScale)), read(rows.wealthOffset))));
        if (slots[0].history) {
          history.push(wealth);
          const values = wealth.dataSync();
          slots.forEach((slot, s) => slot.history?.set(values.subarray(s * BLOCK, (s + 1) * BLOCK), date * BLOCK));
        }
        const step = this.network.step(tf, { weights, inputs: tf.concat(parts, 1), held: own, memory });
        memory = step.memory;
        // Counted from what is held, so that a band which does not trade keeps it to the last bit.
        const moved = (): Tensor2D => tf.add(held, tf.mul(scale, tf.sub(step.positions, own)));
        const corrected = (): Tensor2D =>
          this.network.layers?.at(-1)?.type === 'band' ? moved() : tf.add(base, tf.mul(scale, step.positions));
        units = this.limit(base ? corrected() : step.positions);
        if (slots[0].positions) this.scatter(slots, date, units);
        wealth = tf.add(wealth, tf.sum(tf.mul(units, read(rows.gains, instruments)), 1, true));
      }
      if (plan.costs) {
        const traded = tf.sub(units, held);
        // The slope of tf.abs at 0 is 1 or −1, where the kernel's is 0.
        const size = tf.mul(traded, tf.tensor(traded.dataSync().map(Math.sign), traded.shape));
        wealth = tf.sub(wealth, tf.sum(tf.mul(size, read(rows.unitCosts, instruments)), 1, true));
      }
    }
    const values = wealth.dataSync();
    slots.forEach((slot, s) => slot.wealth.set(values.subarray(s * BLOCK, (s + 1) * BLOCK)));
    return wealth;
  }
}

/** Runs any network by automatic differentiation. Long terms take fewer paths at a time, to bound the memory. */
export function tfjsExecutors(tf: Tf): ExecutorFactory {
  return {
    multiply: (rows, depth, columns, a, b, c) =>
      tf.tidy(() =>
        c.set(tf.matMul(tf.tensor2d(a.slice(), [rows, depth]), tf.tensor2d(b.slice(), [depth, columns])).dataSync()),
      ),
    pack,
    slots: (periods) => Math.min(Math.ceil(960 / periods), 16),
    create: (plan, network) => new TfjsExecutor(tf, plan, network),
  };
}

const EPSILON = 1e-8;

/** Kingma and Ba's optimiser. It serves both engines. */
export class Adam {
  readonly mean: Float32Array;
  private readonly square: Float64Array;
  private updates = 0;

  constructor(
    size: number,
    private readonly beta1: number,
    private readonly beta2: number,
  ) {
    this.mean = new Float32Array(size);
    this.square = new Float64Array(size);
  }

  /** Turns a gradient, in place, into the step to subtract. */
  step(gradient: Float32Array, rate: number): void {
    const { mean, square, beta1, beta2 } = this;
    this.updates++;
    const root = Math.sqrt(1 - beta2 ** this.updates);
    const size = (rate * root) / (1 - beta1 ** this.updates);
    const floor = EPSILON * root;
    for (let i = 0; i < gradient.length; i++) {
      const slope = gradient[i];
      const m = (mean[i] = beta1 * mean[i] + (1 - beta1) * slope);
      const v = (square[i] = beta2 * square[i] + (1 - beta2) * slope * slope);
      gradient[i] = (size * m) / (Math.sqrt(v) + floor);
    }
  }
}

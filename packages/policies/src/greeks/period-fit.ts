import { fitBanded, type Regressor } from './banded-fit.js';
import { candidatesOf, chooseBasis } from './basis-choice.js';
import { Design, type Moneyness } from './design.js';
import type { Exposures } from './exposures.js';
import { isMoney, type Quantity } from './quantities.js';
import { clamp, columns } from './reader.js';
import type { SamplePeriod } from './sample.js';
import { readSurface, type Surface } from './surface.js';

/** One period's return on the claim's asset as the hedge is to see it: its standard deviation, and its mean over that. */
export interface PeriodReturn {
  readonly deviation: number;
  readonly sharpeRatio: number;
}

/** Rows are weighted towards the real world, but no further than this, so that a few do not decide the fit. */
const TILT = { mostSharpeRatio: 0.6, mostDeviations: 3 };
/** Ridges. Those of options, bonds and swaps share a hedge out among instruments that are nearly the same. */
const VALUE = { ridge: 1e-10, floor: 0 };
const DELTA = { ridge: 1e-6, floor: 1e-10 };
const OTHER = { ridge: 1e-3, floor: 1e-5 };
/** The rows on which a moneyness is tried, and the share of the squared residuals by which it must beat the last. */
const TRIAL = { rows: 4096, margin: 0.03 };

/** Regresses what is owed at the end of one period on the state at its start and on the gains over it. */
export class PeriodFit {
  /** On each row, the value and then the exposures by the last surface that was `read`. */
  readonly fitted: Float64Array[];
  /** What is owed, over the notional. The caller fills it. */
  readonly owed: Float64Array;
  /** Of the last fit: what is owed less the value and the hedge's gain. */
  readonly errors: Float64Array;
  private readonly design: Design;
  private readonly values: Float64Array[];
  private readonly regressors: readonly Regressor[];
  private readonly units: Float64Array[];
  private readonly weights: Float64Array;
  private readonly tilted: Float64Array;
  private readonly residuals: Float64Array;
  private readonly hedged: Float64Array;
  private rows: Int32Array = new Int32Array(0);

  constructor(
    private readonly quantities: readonly Quantity[],
    private readonly exposures: Exposures,
    private readonly periodReturn: PeriodReturn,
    instruments: number,
    count: number,
  ) {
    this.design = new Design(quantities, count);
    this.values = columns(quantities.length, count);
    this.fitted = columns(1 + exposures.count, count);
    this.units = columns(instruments, count);
    [this.owed, this.errors, this.weights, this.tilted, this.residuals, this.hedged] = columns(6, count);
    this.regressors = columns(1 + exposures.count, count).map((values, output) => {
      const { ridge, floor } = output === 0 ? VALUE : output <= exposures.deltas ? DELTA : OTHER;
      return { values: values.fill(1), ridge, floor: floor * periodReturn.deviation ** 2 };
    });
  }

  /** Takes up a period: its quantities, its rows' weights, and the gain on 1 of each exposure. */
  load({ observation, outcome, rows }: SamplePeriod): void {
    const { quantities, values, weights, tilted, fitted, units } = this;
    const { deviation, sharpeRatio } = this.periodReturn;
    this.rows = rows;
    quantities.forEach((quantity, i) => quantity.read(observation, values[i]));
    const money = values.filter((_, i) => isMoney(quantities[i]));
    const tilt = clamp(sharpeRatio, -TILT.mostSharpeRatio, TILT.mostSharpeRatio);
    for (let row = 0; row < weights.length; row++) {
      // Errors grow with the money at stake, and a few high prices must not decide the fit.
      let size = 0;
      for (let i = 0; i < money.length; i++) size += Math.abs(money[i][row]);
      weights[row] = 1 / size;
      const move = clamp(outcome.returns[row] / deviation, -TILT.mostDeviations, TILT.mostDeviations);
      tilted[row] = Math.exp(0.5 * tilt * move) / size;
    }
    for (let output = 1; output < fitted.length; output++) {
      fitted.forEach((amounts, i) => amounts.fill(Number(i === output)));
      this.exposures.toUnits(observation, fitted, 1, units);
      const gain = this.regressors[output].values.fill(0);
      units.forEach((own, i) => addProducts(own, outcome.gains[i], gain));
    }
  }

  /** The moneyness that leaves the least error on some of the rows. */
  chooseMoneyness(last?: Moneyness): Moneyness {
    const candidates = candidatesOf(this.quantities, this.values);
    if (candidates.length === 1) return candidates[0];
    const rows = this.rows.subarray(0, TRIAL.rows);
    const scores = candidates.map((candidate) => {
      this.fit(candidate, rows);
      const isLast = candidate.below === last?.below && String(candidate.above) === String(last.above);
      const squares = rows.reduce((sum, row) => sum + (this.weights[row] * this.errors[row]) ** 2, 0);
      return isLast ? (1 - TRIAL.margin) * squares : squares;
    });
    return candidates[Math.max(scores.indexOf(Math.min(...scores)), 0)];
  }

  /**
   * The exposures come from least squares with weights that tilt the period's return towards the real world. The value
   * is then the risk-neutral mean of what is owed less the hedge's gain. A hedge that had been fitted to the same rows
   * would bias that mean, so each half of the rows is hedged by the fit to the other.
   */
  fit(moneyness: Moneyness, rows = this.rows): Surface {
    const { design, regressors, owed, hedged, errors, values, residuals, weights } = this;
    const outputs = regressors.length;
    const basis = chooseBasis(this.quantities, moneyness, design, { values, rows, residuals }, outputs);
    const splines = basis.knots.length + 1;
    const halves = [0, 1].map((parity) => rows.filter((row) => (row & 1) === parity));
    const fits = halves.map((half) => fitBanded(design, splines, half, regressors, owed, this.tilted));
    hedged.set(owed);
    for (let output = 1; output < outputs; output++) {
      const gains = regressors[output].values;
      for (const half of [0, 1]) {
        design.evaluate(fits[1 - half], outputs, output, errors);
        for (let row = half; row < hedged.length; row += 2) hedged[row] -= errors[row] * gains[row];
      }
    }
    const value = fitBanded(design, splines, rows, regressors.slice(0, 1), hedged, weights);
    design.evaluate(value, 1, 0, errors);
    for (let row = 0; row < errors.length; row++) errors[row] = hedged[row] - errors[row];
    const { width } = design;
    const coefficients = fits[0].map((first, i) => (first + fits[1][i]) / 2);
    for (let spline = 0; spline < splines; spline++) {
      coefficients.set(value.subarray(spline * width, (spline + 1) * width), spline * outputs * width);
    }
    return { basis, coefficients };
  }

  /** Lets the errors of the last fit guide the knots of those that follow. */
  keepResiduals(): void {
    const { rows, residuals, weights, errors } = this;
    for (let i = 0; i < rows.length; i++) residuals[rows[i]] = weights[rows[i]] * errors[rows[i]];
  }

  /** Fills `fitted` for the period in hand. */
  read({ basis, coefficients }: Surface): void {
    this.design.set(basis, this.values);
    readSurface(this.design, coefficients, this.exposures.deltas, this.fitted);
  }

  /**
   * Today all paths have one state, so a fit says nothing of any other, which a stress would bring. This gives the next
   * date's surface, moved so that it agrees with today's where today's is known.
   */
  widen(today: Surface, next: Surface): Surface {
    const { fitted, design } = this;
    this.read(today);
    const known = fitted.map(([first]) => first);
    this.read(next);
    const coefficients = next.coefficients.slice();
    for (let at = 0; at < coefficients.length; at += design.width) {
      const output = (at / design.width) % fitted.length;
      coefficients[at] += (known[output] - fitted[output][0]) / design.scales[0];
    }
    const widened = { basis: next.basis, coefficients };
    return design.excess[0] === 1 ? widened : today;
  }
}

function addProducts(a: Float64Array, b: Float64Array, into: Float64Array): void {
  for (let row = 0; row < into.length; row++) into[row] += a[row] * b[row];
}

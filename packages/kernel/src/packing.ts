import { BLOCK } from './rollout.js';

/** What a row is made of: α × a + β × b, or α × a / b + β, or α × log(a / b) + β. */
export const FORMS = { sum: 0, ratio: 1, log: 2 } as const;
export type Form = (typeof FORMS)[keyof typeof FORMS];

/**
 * Works out one row of a block's inputs on every date, in doubles. `factors` holds α and β for each date. A date's
 * values start at date × `aStep` in `a`, at date × `bStep` in `b`, and at `at` + date × `step` in `into`.
 */
export type Packing = [
  form: Form,
  factors: Float64Array,
  a: Float64Array,
  aStep: number,
  b: Float64Array,
  bStep: number,
  into: Float32Array,
  at: number,
  step: number,
];

/** In plain JavaScript. The addon's `pack` does the same on vectors. */
export function pack(...[form, factors, a, aStep, b, bStep, into, at, step]: Packing): void {
  for (let date = 0; 2 * date < factors.length; date++) {
    const alpha = factors[2 * date];
    const beta = factors[2 * date + 1];
    const i = date * aStep;
    const j = date * bStep;
    const k = at + date * step;
    if (form === FORMS.sum) for (let p = 0; p < BLOCK; p++) into[k + p] = alpha * a[i + p] + beta * b[j + p];
    else if (form === FORMS.ratio) for (let p = 0; p < BLOCK; p++) into[k + p] = alpha * (a[i + p] / b[j + p]) + beta;
    else for (let p = 0; p < BLOCK; p++) into[k + p] = alpha * Math.log(a[i + p] / b[j + p]) + beta;
  }
}

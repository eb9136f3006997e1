/**
 * With B(t) = (1 − e^(−at)) / a, the fall in a bond's logarithm for a unit rise of the short rate: B(t) itself, and the
 * integrals of B and of B² from 0 to t. Near at = 0 the closed forms cancel, and their series take over.
 */
export function integrals(a: number, t: number): { duration: number; first: number; second: number } {
  const z = a * t;
  if (z > 0.5) {
    const duration = -Math.expm1(-z) / a;
    const first = (t - duration) / a;
    return { duration, first, second: (first - duration ** 2 / 2) / a };
  }
  let [duration, first, second] = [0, 0, 0];
  // `term` is (−z)^n / (n + 1)!.
  for (let n = 0, term = 1; n < 24; term *= -z / (++n + 1)) {
    duration += term;
    first += term / (n + 2);
    second += (term * (2 ** (n + 2) - 2)) / ((n + 2) * (n + 3));
  }
  return { duration: duration * t, first: first * t ** 2, second: second * t ** 3 };
}

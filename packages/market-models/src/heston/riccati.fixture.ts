/** Heston's E[e^(sX)] for s = real + iu, from its Riccati equations by Runge-Kutta steps: no root and no logarithm. */
function exponents({ meanReversion, longRunVariance, volOfVariance, correlation }, years, real, u) {
  const [sourceRe, sourceIm] = [(real * real - u * u - real) / 2, (2 * real * u - u) / 2];
  const [pullRe, pullIm] = [correlation * volOfVariance * real - meanReversion, correlation * volOfVariance * u];
  const half = volOfVariance ** 2 / 2;
  const slopeRe = (re, im) => sourceRe + pullRe * re - pullIm * im + half * (re * re - im * im);
  const slopeIm = (re, im) => sourceIm + pullRe * im + pullIm * re + half * 2 * re * im;
  const steps = 8 + ((3 * years * (meanReversion + volOfVariance * u)) | 0);
  const h = years / steps;
  let [re, im, sumRe, sumIm] = [0, 0, 0, 0];
  for (let n = 0; n < steps; n++) {
    let a = 0,
      b = 0,
      moveRe = 0,
      moveIm = 0;
    for (let stage = 0; stage < 4; stage++) {
      const reach = stage === 3 ? h : h / 2;
      const weight = stage === 0 || stage === 3 ? h / 6 : h / 3;
      const x = re + reach * a;
      const y = im + reach * b;
      a = slopeRe(x, y);
      b = slopeIm(x, y);
      moveRe += weight * a;
      moveIm += weight * b;
      sumRe += weight * x;
      sumIm += weight * y;
    }
    re += moveRe;
    im += moveIm;
  }
  const pull = meanReversion * longRunVariance;
  return (variance) => [pull * sumRe + re * variance, pull * sumIm + im * variance];
}

/** Calls at spot 100 from Heston's two probabilities, by Gil-Pelaez's integral on midpoints `spacing` apart. */
export function riccatiCalls(model, years, variance, strikes, spacing) {
  const { cos, exp, log, PI, sin } = Math;
  const [inMoney, inShares] = [0, 1].map((real) => {
    const sums = strikes.map(() => 0.5);
    for (let u = spacing / 2, size = 1; size > 1e-6; u += spacing) {
      const [re, im] = exponents(model, years, real, u)(variance);
      size = exp(re);
      strikes.forEach((strike, i) => {
        const turn = u * (log(strike / 100) - model.rate * years);
        sums[i] += (size * (sin(im) * cos(turn) - cos(im) * sin(turn)) * spacing) / (PI * u);
      });
    }
    return sums;
  });
  return strikes.map((strike, i) => ({
    price: 100 * inShares[i] - strike * exp(-model.rate * years) * inMoney[i],
    delta: inShares[i],
  }));
}

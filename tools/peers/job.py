"""The parts of the benchmark's job that no framework has a hand in. tools/src/benchmark/protocol.ts defines the job."""

import math
from statistics import NormalDist

import numpy as np

THREADS = 2
BETAS = (0.9, 0.99)
EPSILON = 1e-8
WARM_UP = 0.02


class Job:
    """A job, with the constants that follow from it."""

    def __init__(self, fields):
        self.spot, self.capital = float(fields["spot"]), float(fields["capital"])
        self.batch, self.units = fields["batch"], fields["units"]
        self.years, self.per_year = fields["years"], fields["rebalancesPerYear"]
        self.learning_rate = fields["learningRate"]
        self.steps = self.years * self.per_year
        self.log_mean = (fields["drift"] - fields["volatility"] ** 2 / 2) / self.per_year
        self.log_deviation = fields["volatility"] / math.sqrt(self.per_year)
        self.interest = math.exp(fields["rate"] / self.per_year)

        *self.features, wealth = fields["features"]
        if wealth["name"] != "wealth":
            raise ValueError("the last feature must be wealth")
        self.wealth_shift, self.wealth_scale = wealth["shift"], wealth["scale"]
        dates = np.arange(self.steps)
        self.calendar = {
            "time-left": (1 - dates / self.steps).astype(np.float32),
            "anniversary": (dates % self.per_year / self.per_year).astype(np.float32),
        }

        # Per unit of the price, an instrument gains max(sign × (growth − strike), 0) − outlay in a
        # period. The underlying is a call struck at 0.
        instruments = fields["instruments"]
        signs = [-1 if each["type"] == "put" else 1 for each in instruments]
        strikes = [each.get("moneyness", 0) for each in instruments]
        outlays = [self._forward_price(sign, strike) for sign, strike in zip(signs, strikes)]
        self.signs, self.strikes, self.outlays = np.array([signs, strikes, outlays], np.float32)

        self.shapes = []
        inputs = len(fields["features"])
        for units in self.units:
            self.shapes += [(units + inputs, 4 * units), (4 * units,)]
            inputs = units
        self.shapes += [(inputs, len(instruments)), (len(instruments),)]

    def _forward_price(self, sign, strike):
        """The Black-Scholes price of a one-period option on a price of 1, with the period's interest."""
        if strike == 0:
            return self.interest
        d1 = math.log(self.interest / strike) / self.log_deviation + self.log_deviation / 2
        cdf = NormalDist().cdf
        return sign * (self.interest * cdf(sign * d1) - strike * cdf(sign * (d1 - self.log_deviation)))

    def unpack(self, weights):
        """Flat weights as a list of matrices and biases."""
        ends = np.cumsum([math.prod(shape) for shape in self.shapes])
        parts = np.split(np.array(weights, np.float32), ends[:-1])
        return [part.reshape(shape) for part, shape in zip(parts, self.shapes)]

    def log_returns(self, prices):
        """Flat, date-major prices as log-returns [steps, batch]."""
        return np.diff(np.log(np.reshape(prices, (self.steps + 1, self.batch))), axis=0).astype(np.float32)


def schedule(learning_rate, updates):
    """The learning rate of each update: a linear warm-up, then cosine decay."""
    warm = max(1, round(WARM_UP * updates))
    shares = [(n + 1) / warm for n in range(warm)]
    shares += [(1 + math.cos(math.pi * n / (updates - warm))) / 2 for n in range(updates - warm)]
    return [learning_rate * share for share in shares]

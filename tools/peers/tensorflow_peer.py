"""The job in TensorFlow: XLA compiles the simulation, the loop over the dates and its gradient as one, and Adam too.

XLA hardly spreads such small operations over threads, so a graph runs shares of the batch side by side. Arrays hold
the paths along their last axis, which keeps each gate contiguous.
"""

import tensorflow as tf

from job import BETAS, EPSILON, THREADS

tf.config.threading.set_intra_op_parallelism_threads(THREADS)
tf.config.threading.set_inter_op_parallelism_threads(THREADS)

# At 120 steps, shares this small take a third less time than one for each core.
SHARES = 8


def market_features(job, log_prices, log_ratchets):
    """Every feature but wealth: [steps, features, paths]."""
    values = {"price": log_prices, "ratchet": log_ratchets - log_prices}
    values.update({name: tf.broadcast_to(column[:, None], log_prices.shape) for name, column in job.calendar.items()})
    return tf.stack([(values[each["name"]] - each["shift"]) * each["scale"] for each in job.features], 1)


def mean_square_error(job, weights, log_returns):
    paths = log_returns.shape[1]
    starts = tf.cumsum(log_returns, exclusive=True)
    highs = tf.unstack(starts[:: job.per_year])
    for year in range(1, job.years):
        highs[year] = tf.maximum(highs[year - 1], highs[year])
    features = market_features(job, starts, tf.repeat(tf.stack(highs), job.per_year, 0))
    prices = job.spot * tf.exp(starts)
    payoffs = tf.nn.relu(job.signs[:, None] * (tf.exp(log_returns)[:, None] - job.strikes[:, None]))
    gains = prices[:, None] * (payoffs - job.outlays[:, None])
    owed = job.spot * tf.nn.relu(tf.exp(highs[-1]) - tf.exp(starts[-1] + log_returns[-1]))

    def linear(layer, inputs):
        return tf.matmul(weights[2 * layer], inputs, transpose_a=True) + weights[2 * layer + 1][:, None]

    def period(date, wealth, memory):
        funding = (wealth / prices[date] - job.wealth_shift) * job.wealth_scale
        signal = tf.concat([features[date], funding[None]], 0)
        remembered = []
        for layer, (output, cell) in enumerate(memory):
            i, f, g, o = tf.split(linear(layer, tf.concat([output, signal], 0)), 4)
            cell = tf.sigmoid(f) * cell + tf.sigmoid(i) * tf.tanh(g)
            signal = tf.sigmoid(o) * tf.tanh(cell)
            remembered.append((signal, cell))
        return date + 1, wealth * job.interest + tf.reduce_sum(linear(len(memory), signal) * gains[date], 0), remembered

    start = 0, tf.fill([paths], job.capital), [(tf.zeros((units, paths)),) * 2 for units in job.units]
    _, wealth, _ = tf.while_loop(lambda date, *_: date < job.steps, period, start, maximum_iterations=job.steps)
    return tf.reduce_mean((owed - wealth) ** 2)


class Peer:
    def __init__(self, job):
        if job.batch % SHARES:
            raise ValueError(f"the batch must be a multiple of {SHARES}")
        self.job = job
        self.weights, self.means, self.squares = ([tf.Variable(tf.zeros(s)) for s in job.shapes] for _ in range(3))
        self.count = tf.Variable(0.0)

    def _simulate(self, seed):
        job = self.job
        return tf.random.stateless_normal((job.steps, job.batch // SHARES), seed, job.log_mean, job.log_deviation)

    def _gradient(self, weights, log_returns):
        with tf.GradientTape() as tape:
            tape.watch(weights)
            loss = mean_square_error(self.job, weights, log_returns)
        return loss, tape.gradient(loss, weights)

    @tf.function(jit_compile=True)
    def _gradient_of_share(self, weights, seed):
        return self._gradient(weights, self._simulate(seed))

    @tf.function(jit_compile=True)
    def _loss_of_share(self, weights, seed):
        return mean_square_error(self.job, weights, self._simulate(seed))

    def _over_shares(self, function, draw):
        """The mean of `function` over shares of the batch. It is handed values: variables would force an order."""
        weights = [weight.read_value() for weight in self.weights]
        shares = [function(weights, tf.stack([draw, share])) for share in range(SHARES)]
        return tf.nest.map_structure(lambda *each: tf.add_n(each) / SHARES, *shares)

    @tf.function(jit_compile=True)
    def _adam(self, gradient, rate):
        count = self.count.assign_add(1)
        first, second = BETAS
        for weight, mean, square, slope in zip(self.weights, self.means, self.squares, gradient):
            mean = mean.assign(first * mean + (1 - first) * slope) / (1 - first**count)
            square = square.assign(second * square + (1 - second) * slope**2) / (1 - second**count)
            weight.assign_sub(rate * mean / (tf.sqrt(square) + EPSILON))

    @tf.function
    def _update(self, draw, rate):
        self._adam(self._over_shares(self._gradient_of_share, draw)[1], rate)

    @tf.function
    def _score(self, draw):
        return self._over_shares(self._loss_of_share, draw)

    def reset(self, weights):
        self.draws = 0
        for variable, value in zip(self.weights, weights):
            variable.assign(value)
        for variable in [*self.means, *self.squares, self.count]:
            variable.assign(tf.zeros_like(variable))

    def check(self, log_returns):
        weights = [weight.read_value() for weight in self.weights]
        return tf.function(self._gradient, jit_compile=True)(weights, tf.constant(log_returns))

    def update(self, rates):
        for rate in rates:
            self.draws += 1
            self._update(tf.constant(self.draws), tf.constant(rate, tf.float32))
        self.count.numpy()

    def score(self, batches):
        return sum(float(self._score(tf.constant(-1 - block))) for block in range(batches)) / batches

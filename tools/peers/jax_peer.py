"""The job in JAX: one jitted simulation and gradient, which scans over the dates, and a jitted Adam.

Arrays hold the paths along their last axis, which keeps each gate contiguous.
"""

from functools import partial

import jax
import jax.numpy as jnp
import numpy as np
import optax
from jax.flatten_util import ravel_pytree
from jax.sharding import NamedSharding, PartitionSpec

from jax_cores import MESH, WHOLE, on_each_core
from job import BETAS, EPSILON, THREADS


def market_features(job, log_prices, log_ratchets):
    """Every feature but wealth: [steps, features, paths]."""
    values = {"price": log_prices, "ratchet": log_ratchets - log_prices}
    values.update({name: column[:, None] for name, column in job.calendar.items()})
    rows = [(values[each["name"]] - each["shift"]) * each["scale"] for each in job.features]
    return jnp.stack([jnp.broadcast_to(row, log_prices.shape) for row in rows], 1)


def mean_square_error(job, weights, log_returns):
    paths = log_returns.shape[1]
    ends = jnp.cumsum(log_returns, 0)
    starts = jnp.concatenate([jnp.zeros((1, paths)), ends[:-1]])
    ratchets = jnp.repeat(jax.lax.cummax(starts[:: job.per_year]), job.per_year, 0)
    prices = job.spot * jnp.exp(starts)
    payoffs = jnp.maximum(job.signs[:, None] * (jnp.exp(log_returns)[:, None] - job.strikes[:, None]), 0)
    gains = prices[:, None] * (payoffs - job.outlays[:, None])
    owed = job.spot * jnp.maximum(jnp.exp(ratchets[-1]) - jnp.exp(ends[-1]), 0)

    def linear(layer, inputs):
        return weights[2 * layer].T @ inputs + weights[2 * layer + 1][:, None]

    # Working a period out again in the backward pass is quicker than storing its activations.
    @partial(jax.checkpoint, prevent_cse=False)
    def period(carried, market):
        (wealth, memory), (features, price, gain) = carried, market
        signal = jnp.concatenate([features, ((wealth / price - job.wealth_shift) * job.wealth_scale)[None]])
        remembered = []
        for layer, (output, cell) in enumerate(memory):
            i, f, g, o = jnp.split(linear(layer, jnp.concatenate([output, signal])), 4)
            cell = jax.nn.sigmoid(f) * cell + jax.nn.sigmoid(i) * jnp.tanh(g)
            signal = jax.nn.sigmoid(o) * jnp.tanh(cell)
            remembered.append((signal, cell))
        return (wealth * job.interest + (linear(len(memory), signal) * gain).sum(0), remembered), None

    start = jnp.full(paths, job.capital), [(jnp.zeros((units, paths)),) * 2 for units in job.units]
    (wealth, _), _ = jax.lax.scan(period, start, (market_features(job, starts, ratchets), prices, gains))
    return jnp.mean((owed - wealth) ** 2)


class Peer:
    def __init__(self, job):
        self.adam = optax.scale_by_adam(*BETAS, EPSILON)
        _, unpack = ravel_pytree([np.zeros(shape, np.float32) for shape in job.shapes])

        def loss(weights, log_returns):
            return mean_square_error(job, unpack(weights), log_returns)

        def fresh_loss(weights, draw):
            key = jax.random.key(THREADS * draw + jax.lax.axis_index("paths"))
            normals = jax.random.normal(key, (job.steps, job.batch // THREADS))
            return loss(weights, job.log_mean + job.log_deviation * normals)

        def step(weights, moments, gradients, rate):
            direction, moments = self.adam.update(gradients.mean(0), moments)
            return weights - rate * direction, moments

        self._check = on_each_core(jax.value_and_grad(loss), PartitionSpec(None, "paths"))
        self._gradients = on_each_core(jax.grad(fresh_loss), WHOLE)
        self._losses = on_each_core(fresh_loss, WHOLE)
        self._step = jax.jit(step, donate_argnums=(0, 1))

    def reset(self, weights):
        flat = np.concatenate([weight.ravel() for weight in weights])
        self.weights, self.moments = jax.device_put((flat, self.adam.init(flat)), NamedSharding(MESH, WHOLE))
        self.draws = 0

    def check(self, log_returns):
        losses, gradients = jax.device_get(self._check(self.weights, log_returns))
        return losses.mean(), [gradients.mean(0)]

    def update(self, rates):
        for rate in rates:
            self.draws += 1
            gradients = np.asarray(self._gradients(self.weights, self.draws))
            self.weights, self.moments = self._step(self.weights, self.moments, gradients, np.float32(rate))
        jax.block_until_ready(self.weights)

    def score(self, batches):
        return np.mean([self._losses(self.weights, -1 - block) for block in range(batches)], dtype=float)

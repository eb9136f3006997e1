"""The job in JAX: one jitted update, which scans over the dates.

XLA hardly spreads such small operations over threads, so each core is a device and takes its share of the batch.
Arrays hold the paths along their last axis, which keeps each gate contiguous.
"""

from functools import partial

import jax
import jax.numpy as jnp
import numpy as np
import optax
from jax.flatten_util import ravel_pytree
from jax.sharding import Mesh, NamedSharding, PartitionSpec

from job import BETAS, EPSILON, THREADS

jax.config.update("jax_platforms", "cpu")
jax.config.update("jax_num_cpu_devices", THREADS)

MESH = Mesh(jax.devices(), ("paths",))
WHOLE = PartitionSpec()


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


def on_each_core(function, specs, result):
    return jax.shard_map(function, mesh=MESH, in_specs=specs, out_specs=result, check_vma=False)


def over_cores(function, *specs):
    """The mean over the cores of what `function` gives on each.

    An all-reduce holds a thread while it waits, so two at once can deadlock two cores. Hence the one flat array, and
    calls that each depend on the one before.
    """

    def mean(*arguments):
        flat, restore = ravel_pytree(function(*arguments))
        return restore(jax.lax.pmean(flat, "paths"))

    return on_each_core(mean, specs, WHOLE)


class Peer:
    def __init__(self, job):
        self.job = job
        self.adam = optax.flatten(optax.scale_by_adam(*BETAS, EPSILON))
        loss = partial(mean_square_error, job)
        loss_and_gradient = jax.value_and_grad(loss)

        def simulate(key):
            own_key = jax.random.fold_in(key, jax.lax.axis_index("paths"))
            return job.log_mean + job.log_deviation * jax.random.normal(own_key, (job.steps, job.batch // THREADS))

        def update(weights, moments, key, rate):
            key, used = jax.random.split(key)
            _, gradient = over_cores(lambda w, k: loss_and_gradient(w, simulate(k)), WHOLE, WHOLE)(weights, used)
            directions, moments = self.adam.update(gradient, moments)
            return [weight - rate * direction for weight, direction in zip(weights, directions)], moments, key

        def score(weights, block):
            return loss(weights, simulate(jax.random.fold_in(jax.random.key(2), block)))[None]

        self._check = jax.jit(over_cores(loss_and_gradient, WHOLE, PartitionSpec(None, "paths")))
        self._update = jax.jit(update, donate_argnums=(0, 1))
        self._score = jax.jit(on_each_core(score, (WHOLE, WHOLE), PartitionSpec("paths")))

    @staticmethod
    def _share(tree):
        return jax.device_put(tree, NamedSharding(MESH, WHOLE))

    def reset(self, weights):
        self.weights = self._share(weights)
        self.moments = self._share(self.adam.init(weights))
        self.key = self._share(jax.random.key(1))

    def check(self, log_returns):
        return self._check(self.weights, log_returns)

    def update(self, rates):
        for rate in rates:
            self.weights, self.moments, self.key = self._update(self.weights, self.moments, self.key, np.float32(rate))
        jax.block_until_ready(self.weights)

    def score(self, batches):
        return np.mean([self._score(self.weights, block) for block in range(batches)], dtype=float)

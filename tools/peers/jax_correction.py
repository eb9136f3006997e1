"""Trains a correction to a baseline in JAX, on blocks of inputs that longhedge has prepared.

It compiles one function, the gradient. Adam runs in NumPy, which spares the import of optax and a second compilation.
`Lesson` in tools/src/benchmark/protocol.ts defines the task.
"""

from functools import partial

import jax
import jax.numpy as jnp
import numpy as np

from jax_cores import ROWS, on_each_core
from job import BETAS, EPSILON, schedule

BLOCK = 64


def mean_square_error(lesson, weights, blocks):
    features, instruments = lesson["features"], lesson["instruments"]
    dates = blocks.transpose(1, 2, 0, 3).reshape(*blocks.shape[1:3], -1)
    paths = dates.shape[2]
    widths = lesson["units"]
    shapes = [(units + below, 4 * units) for units, below in zip(widths, [features + 1, *widths])]
    matrices, at = [], 0
    for rows, columns in [*shapes, (widths[-1], instruments)]:
        matrices.append(weights[at : (at := at + (rows + 1) * columns)].reshape(rows + 1, columns))

    def linear(layer, signal):
        return matrices[layer][:-1].T @ signal + matrices[layer][-1][:, None]

    # Working a period out again in the backward pass is quicker than storing its activations.
    @partial(jax.checkpoint, prevent_cse=False)
    def period(carried, date):
        wealth, memory = carried
        flow, wealth_scale, wealth_offset = date[features : features + 3]
        gain, base, scale = jnp.split(date[features + 3 :], 3)
        wealth -= flow
        surplus = wealth * wealth_scale + wealth_offset
        signal = jnp.concatenate([date[:features], (surplus / (1 + jnp.abs(surplus) / 4))[None]])
        remembered = []
        for layer, (output, cell) in enumerate(memory):
            i, f, g, o = jnp.split(linear(layer, jnp.concatenate([output, signal])), 4)
            cell = jax.nn.sigmoid(f) * cell + jax.nn.sigmoid(i) * jnp.tanh(g)
            signal = jax.nn.sigmoid(o) * jnp.tanh(cell)
            remembered.append((signal, cell))
        return (wealth + ((base + scale * linear(len(memory), signal)) * gain).sum(0), remembered), None

    start = jnp.full(paths, lesson["capital"], jnp.float32), [(jnp.zeros((units, paths)),) * 2 for units in widths]
    (wealth, _), _ = jax.lax.scan(period, start, dates[:-1])
    return jnp.mean(((wealth - dates[-1, features]) * dates[-1, 0]) ** 2)


class Learner:
    """One method for each operation."""

    def __init__(self):
        self.lesson = None

    def _open(self, lesson):
        if lesson != self.lesson:
            self.lesson = lesson
            rows = lesson["features"] + 3 + 3 * lesson["instruments"]
            self.blocks = np.memmap(lesson["file"], np.float32, "r").reshape(-1, lesson["periods"] + 1, rows, BLOCK)
            self.slopes = on_each_core(jax.value_and_grad(partial(mean_square_error, lesson)), ROWS)

    def _differentiate(self, weights, batch, update):
        count = batch // BLOCK
        first = update % (len(self.blocks) // count) * count
        losses, gradients = self.slopes(weights, np.asarray(self.blocks[first : first + count]))
        return losses, np.asarray(gradients).mean(0)

    def probe(self, lesson, weights, batch):
        self._open(lesson)
        losses, gradient = self._differentiate(np.array(weights, np.float32), batch, 0)
        return {"loss": float(np.mean(losses)), "gradient": gradient.tolist()}

    def learn(self, lesson, updates, batch, learningRate):
        self._open(lesson)
        weights = np.array(lesson["weights"], np.float32)
        mean, square = np.zeros_like(weights), np.zeros_like(weights)
        for update, rate in enumerate(schedule(learningRate, updates)):
            _, gradient = self._differentiate(weights, batch, update)
            mean += (1 - BETAS[0]) * (gradient - mean)
            square += (1 - BETAS[1]) * (gradient**2 - square)
            first, second = (1 - beta ** (update + 1) for beta in BETAS)
            weights = weights - rate / first * mean / (np.sqrt(square / second) + EPSILON)
        return {"weights": weights.tolist()}

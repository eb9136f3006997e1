"""The job in PyTorch, eager or compiled.

PyTorch's threads gain little on such small operations, so each core has a process and half of the batch. Arrays hold
the paths along their last axis, which keeps each gate contiguous. `torch.compile` is given one period: five at a time
run no faster, and take several times as long to compile.
"""

import multiprocessing

import numpy as np
import torch

from job import BETAS, EPSILON

torch.set_num_threads(1)


def market_features(job, log_prices, log_ratchets):
    """Every feature but wealth: [steps, features, paths]."""
    values = {"price": log_prices, "ratchet": log_ratchets - log_prices}
    for name, column in job.calendar.items():
        values[name] = torch.as_tensor(column)[:, None].expand_as(log_prices)
    return torch.stack([(values[each["name"]] - each["shift"]) * each["scale"] for each in job.features], 1)


def market(job, log_returns):
    """What does not depend on the policy: features, prices and gains by date, and what is owed at maturity."""
    signs, strikes, outlays = (torch.as_tensor(each)[:, None] for each in (job.signs, job.strikes, job.outlays))
    ends = log_returns.cumsum(0)
    starts = ends - log_returns
    ratchets = starts[:: job.per_year].cummax(0).values.repeat_interleave(job.per_year, 0)
    prices = job.spot * starts.exp()
    gains = prices[:, None] * ((signs * (log_returns.exp()[:, None] - strikes)).relu() - outlays)
    owed = job.spot * (ratchets[-1].exp() - ends[-1].exp()).relu()
    return market_features(job, starts, ratchets), prices, gains, owed


def period(job, weights, wealth, memory, features, price, gains):
    def linear(layer, inputs):
        return torch.addmm(weights[2 * layer + 1][:, None], weights[2 * layer].T, inputs)

    signal = [features, ((wealth / price - job.wealth_shift) * job.wealth_scale)[None]]
    remembered = []
    for layer, (output, cell) in enumerate(memory):
        gates = linear(layer, torch.cat([output, *signal]))
        if torch.compiler.is_compiling():
            i, f, g, o = gates.chunk(4)
            i, f, g, o = i.sigmoid(), f.sigmoid(), g.tanh(), o.sigmoid()
        else:
            i, f, g, o = gates.unsafe_chunk(4)
            i, f, g, o = i.sigmoid_(), f.sigmoid_(), g.tanh_(), o.sigmoid_()
        cell = torch.addcmul(f * cell, i, g)
        signal = [o * cell.tanh()]
        remembered.append((*signal, cell))
    return wealth * job.interest + (linear(len(memory), *signal) * gains).sum(0), remembered


class Half:
    """One process's half of each batch. Arrays come and go as NumPy's, which are cheap to send."""

    def __init__(self, job, compiled, index):
        self.job, self.index = job, index
        self.period = torch.compile(period, fullgraph=True, dynamic=False) if compiled else period

    def _simulate(self, draw):
        job = self.job
        generator = torch.Generator().manual_seed(2 * draw + self.index)
        return torch.normal(job.log_mean, job.log_deviation, (job.steps, job.batch // 2), generator=generator)

    def _loss(self, weights, log_returns):
        job = self.job
        *dated, owed = market(job, log_returns)
        # With a gradient from the first date on, every date runs the same compiled graph.
        tracked = torch.is_grad_enabled()
        wealth = torch.full_like(owed, job.capital, requires_grad=tracked)
        memory = [tuple(torch.zeros(n, len(owed), requires_grad=tracked) for _ in range(2)) for n in job.units]
        for date in zip(*dated):
            wealth, memory = self.period(job, weights, wealth, memory, *date)
        return (owed - wealth).square().mean()

    def _differentiate(self, weights, log_returns):
        weights = [torch.from_numpy(weight).requires_grad_() for weight in weights]
        loss = self._loss(weights, log_returns)
        return [loss.item(), *(slope.numpy() for slope in torch.autograd.grad(loss, weights))]

    def on_given_paths(self, weights, log_returns):
        return self._differentiate(weights, torch.tensor(np.split(log_returns, 2, 1)[self.index]).contiguous())

    def on_fresh_paths(self, weights, draw):
        return self._differentiate(weights, self._simulate(draw))

    @torch.no_grad()
    def score(self, weights, batches):
        weights = [torch.from_numpy(weight) for weight in weights]
        return [np.mean([self._loss(weights, self._simulate(-1 - block)).item() for block in range(batches)])]


def serve(half, pipe, other_end):
    other_end.close()
    try:
        while True:
            method, arguments = pipe.recv()
            pipe.send(method(half, *arguments))
    except EOFError:
        return


class Peer:
    def __init__(self, job, compiled):
        self.half = Half(job, compiled, 0)
        self.pipe, far_end = multiprocessing.Pipe()
        arguments = Half(job, compiled, 1), far_end, self.pipe
        multiprocessing.get_context("fork").Process(target=serve, args=arguments, daemon=True).start()
        far_end.close()

    def _over_halves(self, method, argument):
        """The mean of what a method of `Half` gives in the two processes."""
        arguments = [weight.numpy() for weight in self.weights], argument
        self.pipe.send((method, arguments))
        own = method(self.half, *arguments)
        return [(first + second) / 2 for first, second in zip(own, self.pipe.recv())]

    def reset(self, weights):
        self.weights = [torch.tensor(weight) for weight in weights]
        self.adam = torch.optim.Adam(self.weights, betas=BETAS, eps=EPSILON, fused=True)
        self.draws = 0

    def check(self, log_returns):
        loss, *gradient = self._over_halves(Half.on_given_paths, log_returns)
        return loss, gradient

    def update(self, rates):
        for rate in rates:
            self.draws += 1
            _, *gradient = self._over_halves(Half.on_fresh_paths, self.draws)
            for weight, slope in zip(self.weights, gradient):
                weight.grad = torch.from_numpy(slope).contiguous()
            self.adam.param_groups[0]["lr"] = rate
            self.adam.step()

    def score(self, batches):
        return self._over_halves(Half.score, batches)[0]

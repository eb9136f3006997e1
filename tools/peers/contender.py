"""Serves one peer to the benchmark: `python contender.py NAME`. tools/src/benchmark/protocol.ts has the protocol."""

import json
import math
import os
import re
import sys
import time
from importlib import import_module
from pathlib import Path

import numpy as np

from job import Job

# A peer has reset(weights), check(log_returns), update(rates) and score(batches). Each returns once its work is done.
PEERS = {
    "torch-eager": ("torch_peer", {"compiled": False}),
    "torch-compile": ("torch_peer", {"compiled": True}),
    "jax": ("jax_peer", {}),
    "tensorflow-xla": ("tensorflow_peer", {}),
}
LEARNER = "jax-correction"


class Contender:
    """One method for each operation."""

    def __init__(self, name):
        module, self.options = PEERS[name]
        self.framework = import_module(module)

    def setup(self, job, weights):
        """Its time leaves out the framework's import."""
        self.job = Job(job)
        self.initial = self.job.unpack(weights)
        self.peer = self.framework.Peer(self.job, **self.options)
        self.peer.reset(self.initial)
        return self.update(1)

    def check(self, weights, prices):
        self.peer.reset(self.job.unpack(weights))
        loss, gradient = self.peer.check(self.job.log_returns(prices))
        self.peer.reset(self.initial)
        return {"loss": float(loss), "gradient": np.concatenate([np.ravel(each) for each in gradient]).tolist()}

    def update(self, count):
        self.peer.update([self.job.learning_rate] * count)
        return {}

    def evaluate(self, paths):
        batches, rest = divmod(paths, self.job.batch)
        if rest or not batches:
            raise ValueError(f"{paths} paths are not a whole number of batches")
        return {"rmse": math.sqrt(self.peer.score(batches))}

    def memory(self):
        status = Path("/proc/self/status").read_text()
        return {"peakBytes": 1024 * int(re.search(r"VmHWM:\s*(\d+)", status)[1])}


def main():
    if len(sys.argv) != 2 or sys.argv[1] not in [*PEERS, LEARNER]:
        sys.exit(f"usage: contender.py {'|'.join([*PEERS, LEARNER])}")
    # Whatever a framework prints goes to standard error, clear of the replies.
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    contender = import_module("jax_correction").Learner() if sys.argv[1] == LEARNER else Contender(sys.argv[1])
    for line in sys.stdin:
        request = json.loads(line)
        operation = getattr(contender, request.pop("op"))
        start = time.perf_counter()
        reply = operation(**request)
        reply["seconds"] = time.perf_counter() - start
        print(json.dumps(reply, allow_nan=False), file=replies, flush=True)


if __name__ == "__main__":
    main()

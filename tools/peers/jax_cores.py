"""XLA hardly spreads small operations over threads, so each core is a device and takes its share of the batch."""

import jax
from jax.sharding import Mesh, PartitionSpec

from job import THREADS

jax.config.update("jax_platforms", "cpu")
jax.config.update("jax_num_cpu_devices", THREADS)

MESH = Mesh(jax.devices(), ("paths",))
WHOLE, ROWS = PartitionSpec(), PartitionSpec("paths")


def on_each_core(function, second):
    """Compiles `function(weights, second)` to give one row for each core.

    The rows meet on the host. XLA's all-reduce holds a thread while it waits, and now and then deadlocks two cores.
    """

    def row(*arguments):
        return jax.tree.map(lambda each: each[None], function(*arguments))

    return jax.jit(jax.shard_map(row, mesh=MESH, in_specs=(WHOLE, second), out_specs=ROWS, check_vma=False))

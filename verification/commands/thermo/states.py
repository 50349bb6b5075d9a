"""What `thermo` says of the real model's states."""

import numpy as np

from verification.render.document import Column, Table
from verification.thermodynamics.real_limits import state_shares
from verification.thermodynamics.real_sum import RealSum


def states_table(partition: RealSum, T: float) -> Table:
    """Each state that is summed, and its share of q at `T`."""
    states, counts = (
        partition.levels.states,
        np.bincount(partition.levels.state, partition.weights() > 0).astype(np.int64),
    )
    summed = np.flatnonzero(counts).tolist()
    return Table(
        [
            Column("state", [str(states[k].label) for k in summed]),
            Column("Te (cm⁻¹)", [states[k].constants.Te for k in summed], ".1f"),
            Column("A (cm⁻¹)", [states[k].constants.A for k in summed], ".2f"),
            Column("depth (cm⁻¹)", [states[k].shape.depth for k in summed], ".0f"),
            Column("levels", counts[summed], ",d"),
            Column(f"% of q at {T:g} K", 100 * state_shares(partition, T)[summed], ".3g"),
        ]
    )

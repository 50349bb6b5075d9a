"""Pickling for objects that may hold a user's lambda or one of the solver's closures."""

import pickle


class PickledWhole:
    """Its attributes are written by cloudpickle, which comes with numba and can write any function."""

    def __getstate__(self) -> bytes:
        from numba import cloudpickle

        return bytes(cloudpickle.dumps(vars(self)))

    def __setstate__(self, state: bytes) -> None:
        vars(self).update(pickle.loads(state))

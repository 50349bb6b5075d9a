"""Every public name of `verification`, `analytic` and `numerical`, under one import.

Start with `pekeris.verify("H2")`. Each name is loaded when it is first used.
"""

# This file is installed as the package `pekeris`.

from importlib.metadata import version as _version
from typing import TYPE_CHECKING

import analytic
import numerical
import verification

__version__ = _version("pekeris")

if TYPE_CHECKING:
    from analytic import *  # noqa: F403
    from numerical import *  # noqa: F403
    from verification import *  # noqa: F403
else:
    _PACKAGES = {name: package for package in (analytic, numerical, verification) for name in package.__all__}
    __all__ = sorted(_PACKAGES)

    def __getattr__(name: str) -> object:
        if name not in _PACKAGES:
            raise AttributeError(f"module 'pekeris' has no attribute {name!r}")
        return getattr(_PACKAGES[name], name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]

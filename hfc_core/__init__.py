"""Human-friendly contrasts: how groups differ, in a comparison that people can read.

The names below are the public interface. Submodules are internal and may change.
"""

from typing import TYPE_CHECKING

from .analysis.outcomes import Outcomes
from .analysis.result import Analysis
from .analysis.weights import UserContrast
from .entry import analyze, read
from .messages import InputError, Undefined
from .version import __version__

if TYPE_CHECKING:
    from .simulation import Condition, Rules, power_curve, run_study, simulate
else:

    def __getattr__(name: str) -> object:
        """The simulation is loaded on first use, since most programs only analyse."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from . import simulation

        return getattr(simulation, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "Analysis",
    "Condition",
    "InputError",
    "Outcomes",
    "Rules",
    "Undefined",
    "UserContrast",
    "__version__",
    "analyze",
    "power_curve",
    "read",
    "run_study",
    "simulate",
]

"""Human-friendly contrasts after a one-way ANOVA.

The names below are the public interface. Submodules are internal and may change.
"""

from .analysis.result import Analysis
from .analysis.weights import UserContrast
from .entry import analyze, read
from .messages import InputError, Undefined
from .simulation import Condition, Rules, power_curve, run_study, simulate
from .version import __version__

__all__ = [
    "Analysis",
    "Condition",
    "InputError",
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

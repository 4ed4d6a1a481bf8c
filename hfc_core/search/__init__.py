"""Finding the best comparisons. The functions named here take many samples at once."""

from .calibration import Calibration, calibration
from .maxima import best_new_method_weights, best_weights, hollingsworth_weights, scheffe_weights
from .scores import Ranking

__all__ = [
    "Calibration",
    "Ranking",
    "best_new_method_weights",
    "best_weights",
    "calibration",
    "hollingsworth_weights",
    "scheffe_weights",
]

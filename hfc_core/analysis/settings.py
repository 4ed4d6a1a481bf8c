"""The choices that shape an analysis, checked once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any, Literal, get_args

from ..messages import InputError, require_choice
from ..search.scores import Ranking
from ..table.grid import cell_text
from .catalog import PROCEDURES
from .stability import FEWEST_RESAMPLES, MOST_RESAMPLES
from .weights import UserContrast

LeadChoice = Literal["auto", "scheffe", "brown_forsythe"]
SMALLEST_ALPHA = 1e-6
MOST_ROWS = 100_000


@dataclass(frozen=True, kw_only=True)
class Settings:
    alpha: float = 0.05
    list_alpha: float = 0.15
    rank_by: Ranking = "ss"
    top: int = 100
    lead: LeadChoice = "auto"
    calibrated: bool = False
    """Whether reports show the calibrated test. It can be read from the result either way."""
    resamples: int = 0
    control: str | None = None
    procedure: str | None = None
    contrasts: Sequence[str | UserContrast] = ()
    contrast_method: str = "scheffe"
    contrast_welch: bool | None = None
    """None follows the leading test."""
    alternative: str = "two-sided"
    null_value: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "contrasts", _listed_contrasts(self.contrasts))
        object.__setattr__(self, "control", None if self.control is None else cell_text(self.control))
        if self.calibrated not in (True, False) or self.contrast_welch not in (True, False, None):
            raise InputError("The settings calibrated and contrast_welch must be True or False.")
        if not isinstance(self.null_value, Real):
            raise InputError("The null value must be a number.")
        if not (isinstance(self.alpha, Real) and SMALLEST_ALPHA <= self.alpha <= 0.5):
            raise InputError(f"α (alpha) must be a number from {SMALLEST_ALPHA:f} to 0.5, such as 0.05.")
        if not (isinstance(self.list_alpha, Real) and SMALLEST_ALPHA <= self.list_alpha <= 1):
            raise InputError(f"The listing level must be a number from {SMALLEST_ALPHA:f} to 1, such as 0.15.")
        if not (isinstance(self.top, Integral) and 1 <= self.top <= MOST_ROWS):
            raise InputError(f"The number of rows to list (top) must be a whole number from 1 to {MOST_ROWS:,}.")
        if self.resamples != 0 and not (
            isinstance(self.resamples, Integral) and FEWEST_RESAMPLES <= self.resamples <= MOST_RESAMPLES
        ):
            raise InputError(f"The number of resamples must be from {FEWEST_RESAMPLES} to {MOST_RESAMPLES:,}.")
        require_choice("ranking", self.rank_by, get_args(Ranking))
        require_choice("leading test", self.lead, get_args(LeadChoice))
        if self.procedure is not None:
            require_choice("pairwise procedure", self.procedure, tuple(PROCEDURES))

    @property
    def against_control(self) -> bool:
        """Dunnett's test implies a control: the first group, unless another is named."""
        return self.control is not None or (self.procedure is not None and not PROCEDURES[self.procedure].all_pairs)


def _listed_contrasts(given: Any) -> tuple[str | UserContrast, ...]:
    contrasts = () if given is None else (given,) if isinstance(given, str | UserContrast | Mapping) else tuple(given)
    if not all(isinstance(contrast, str | UserContrast) for contrast in contrasts):
        raise InputError(
            'Give each contrast as text, such as "1, -1, 0", or as UserContrast("name", {"A": 1, "B": -1}).'
        )
    return contrasts

"""An analysis as the one dictionary that its JSON holds."""

from typing import TYPE_CHECKING, Any

from ..messages import Note, Undefined
from ..version import __version__
from . import calibrated
from .plain import Flattener
from .weights import PRESETS

if TYPE_CHECKING:
    from .result import Analysis

_PARTS = (
    "finding", "means", "model", "interactions", "groups", "anova", "omnibus", "lead", "maximum", "barcikowski",
    "new_human", "simplest", "calibrated", "splits", "stability", "variance_tests", "normality_tests", "letters",
    "contrasts",
)  # fmt: skip


def dictionary_of(analysis: "Analysis") -> dict[str, Any]:
    dataset, flattener = analysis.dataset, Flattener()
    tables = {key: t if isinstance(t, Undefined) else t.rows for key, t in analysis.pairwise.items()}
    left_out = [{"row": row.row, "reason": row.reason} for row in dataset.exclusions.rows()]
    steps = [{"step": type(step).__name__.lower(), **vars(step)} for step in dataset.steps]
    parts = {
        "version": __version__,
        "data": {"source": dataset.source, "group": dataset.group_name, "outcome": dataset.outcome_name},
        "rows": {"used": dataset.rows_used, "excluded": len(dataset.exclusions), "left_out": left_out},
        "preparation": steps,
        "settings": analysis.settings,
        **{name: getattr(analysis, name) for name in _PARTS},
        "pairwise": tables,
    }
    plain: dict[str, Any] = flattener.plain(parts)
    remarks = _every_note(analysis)
    return plain | {
        "notes": [*(note.text for note in remarks), *flattener.reasons()],
        "cautions": [note.text for note in analysis.cautions],
    }


def _every_note(analysis: "Analysis") -> list[Note]:
    presets = [PRESETS[key][1] for key in PRESETS if key in analysis.settings.contrasts]
    return [
        *analysis.notes,
        *([calibrated.CAUTION] if analysis.calibrated else []),
        *(() if isinstance(analysis.stability, Undefined) else analysis.stability.notes),
        *(Note(preset(analysis.estimates.labels).note) for preset in presets),
    ]

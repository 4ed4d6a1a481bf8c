"""The best comparisons by the papers' Brown-Forsythe test, and by the equal-variance calibrated test."""

from hfc_core.analysis.calibrated import CAUTION, calibrated
from hfc_core.analysis.comparison import BrownForsythe, Comparison
from hfc_core.analysis.named_numbers import LEVELS
from hfc_core.messages import Undefined

from . import comparison_columns as columns
from .comparison_columns import Columns, Entry, table_of, with_landmarks
from .comparison_tables import maxima
from .model import NOT_DEFINED, Block, Cell, Fold, Number, aside, caution, text_of
from .numbers import count, decimals_to_tell_apart, degrees, level, number, proportion, verdict
from .selection import WEIGHTED
from .voice import Voice, reasons, sentences


def _entries(voice: Voice, chosen: str, selected: Comparison) -> list[Entry]:
    found = maxima(voice)
    entries = [Entry.of(f"Barcikowski {rank}", c) for rank, c in enumerate(voice.analysis.barcikowski.best, start=1)]
    entries += [found[key] for key in ("new_human", "scaled_scheffe", "hollingsworth") if key in found]
    if any(entry.key == chosen for entry in entries):
        return entries
    return [Entry("In the figure", selected, chosen), *entries]


def brown_forsythe_blocks(voice: Voice, chosen: str, selected: Comparison) -> list[Block]:
    if isinstance(own := voice.analysis.estimates.unpaired_own, Undefined):
        return [aside(f"There is no Brown-Forsythe test here. {own.reason}")]
    entries, df1 = _entries(voice, chosen, selected), len(voice.labels) - 1
    undefined = reasons(entry.comparison.brown_forsythe for entry in entries)
    is_the_findings = voice.test_name == "Brown-Forsythe"
    thresholds = (f"Critical at {level(alpha)}" for alpha in LEVELS.values())
    header = (*voice.interval_header, "Statistic", "df1", "df2", *thresholds, "Brown-Forsythe p")
    tests = table_of(
        "brown_forsythe",
        "Brown-Forsythe tests",
        "Scheffé's test, adjusted to use each group's own variance.",
        entries,
        [
            columns.naming("Row"),
            columns.estimate(voice),
            Columns(header, lambda entry: _test_cells(voice, entry)),
        ],
        sentences(
            "These intervals are Brown-Forsythe's.",
            columns.note_on_units(voice),
            "" if is_the_findings else f"The verdict is that of {voice.the_test}, in the tables above.",
            undefined,
        ),
        chosen,
    )
    steps = (f"{name} at {level(a)}" for a in LEVELS.values() for name in ("F quantile", "Critical", "Exceeded"))
    critical = table_of(
        "critical_values",
        "Brown-Forsythe critical values",
        f"The statistic is set against a critical value, which is {df1} × the F quantile.",
        entries,
        [Columns(("Row", "Statistic", *steps), lambda entry: (entry.name, *_critical_cells(entry.comparison)))],
        undefined,
        chosen,
    )
    essential = ("Row", "Comparison", "Ratio" if voice.logged else "Estimate", "Brown-Forsythe p")
    at_five = ("Row", "Statistic", "Critical at .05", "Exceeded at .05")
    return [
        with_landmarks(tests, seams=("Statistic",), essential=essential),
        Fold(
            "critical",
            "The F quantiles behind the critical values",
            (with_landmarks(critical, seams=("F quantile at .05", "F quantile at .01"), essential=at_five),),
        ),
    ]


def _test_cells(voice: Voice, entry: Entry) -> tuple[Cell, ...]:
    test = entry.comparison.brown_forsythe
    if isinstance(test, Undefined):
        return (NOT_DEFINED,) * (6 + len(LEVELS))
    decimals = _decimals(test)
    return (
        *columns.ends(voice, entry, test.ci_low, test.ci_high),
        *(number(test.statistic, decimals), count(len(voice.labels) - 1), degrees(test.df)),
        *(number(value, decimals) for value in test.critical.values()),
        voice.p(test.p),
    )


def _decimals(test: BrownForsythe) -> int:
    return max(decimals_to_tell_apart(test.statistic, value, 3) for value in test.critical.values())


def _critical_cells(comparison: Comparison) -> tuple[Cell, ...]:
    test = comparison.brown_forsythe
    if isinstance(test, Undefined):
        return (NOT_DEFINED,) * (1 + 3 * len(LEVELS))
    decimals = _decimals(test)
    cells: list[Cell] = [number(test.statistic, decimals)]
    for key, alpha in LEVELS.items():
        cells += [number(test.f_quantile[key], 3), number(test.critical[key], decimals), verdict(test.p, alpha)]
    return tuple(cells)


def calibrated_blocks(voice: Voice, chosen: str, selected: Comparison) -> list[Block]:
    test = voice.analysis.calibrated
    if isinstance(test, Undefined):
        return [aside(f"The calibrated test is not offered here. {test.reason}")]
    header = ("Calibrated p", "Sampling error of p", *voice.interval_header)
    table = table_of(
        "calibrated",
        "Calibrated test",
        "Adjusts for the Barcikowski comparisons alone, not for every contrast, and so has more power than Scheffé's.",
        [entry for entry in _entries(voice, chosen, selected) if entry.key not in WEIGHTED],
        [columns.naming("Row"), Columns(header, lambda entry: _calibrated_cells(voice, entry))],
        sentences(
            f"The calibrated critical t is {test.critical_t:.3f} (sampling error {test.critical_t_error:.4f});",
            f"Scheffé's is {text_of(number(selected.critical, 3))}. These intervals are the calibrated test's.",
            columns.note_on_units(voice),
        ),
        chosen,
    )
    return [with_landmarks(table, seams=(), essential=("Row", "Comparison", "Calibrated p")), caution(CAUTION.text)]


def _calibrated_cells(voice: Voice, entry: Entry) -> tuple[Cell, ...]:
    test = calibrated(voice.analysis.estimates, entry.comparison, voice.alpha)
    if isinstance(test, Undefined):
        return (NOT_DEFINED,) * 4
    error = Number(test.p_error, "< .0001" if 0 < test.p_error < 1e-4 else proportion(test.p_error, 4))
    return voice.p(test.p), error, *columns.ends(voice, entry, test.ci_low, test.ci_high)

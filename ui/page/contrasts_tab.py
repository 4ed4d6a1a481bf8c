"""The My contrasts tab."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from htmltools import Tag, tags
from shiny import Inputs, Outputs, Session, module, reactive, ui

from hfc_core.analysis.planned import METHODS, MOST_CONTRASTS
from hfc_core.analysis.result import Analysis
from hfc_core.analysis.settings import Settings
from hfc_core.analysis.weights import PRESETS, UserContrast, from_sides, parse_contrast
from hfc_core.messages import InputError

from ..document.contrasts import contrast_blocks
from ..document.model import aside, caution
from .controls import (
    Form,
    as_number,
    as_text,
    as_whole_number,
    button,
    buttons,
    check_boxes,
    handle_events,
    hint,
    panel,
    text_box,
)
from .effort import blocks_job
from .source import Data
from .views import Items, View, output_view, problem
from .visit import Scoped, Visit

_WHEN = {"post_hoc": "After seeing the data (post hoc)", "planned": "Before seeing the data (planned)"}
_VARIANCES = {"auto": "As the leading test", "pooled": "Equal (pooled)", "welch": "Unequal (Welch)"}
_WELCH = {"pooled": False, "welch": True}
_ALTERNATIVES = {"two-sided": "Two-sided", "greater": "Greater than the null value", "less": "Less than the null value"}


@module.ui
def contrasts_ui() -> Tag:
    planned = ui.panel_conditional(
        "input.when === 'planned'",
        ui.input_select(
            "method", "Adjustment", {k: m.name for k, m in METHODS.items() if k != "scheffe"}, selected="bonferroni"
        ),
        ui.input_select("alternative", "Alternative", _ALTERNATIVES),
    )
    choices = tags.div(
        ui.input_select("when", "When did you choose them?", _WHEN),
        ui.input_select("variances", "Variances", _VARIANCES),
        ui.input_numeric("null_value", "Null value", 0),
        planned,
        class_="fields roomy",
    )
    explanation = hint(
        "Planned contrasts are adjusted only for how many you test, which gives more power. If the data suggested a "
        "contrast, it must be tested post hoc (Scheffé, or Brown-Forsythe for unequal variances), which allows for "
        "every contrast that you could have picked."
    )
    testing = tags.div(tags.h2("How to test them"), explanation, choices, class_="controls")
    return panel(output_view("builder"), output_view("tables"), testing)


@module.server
def contrasts_server(
    inputs: Inputs, outputs: Outputs, session: Session, visit: Visit, data: Data, settings: Callable[[], Settings]
) -> Callable[[], dict[str, Any]]:
    """Returns the settings that this tab adds to a report."""
    mine = _Contrasts(visit, data)
    handle_events(inputs, sides=mine.add_sides, typed=mine.add_typed, preset=mine.add_preset, remove=mine.remove)

    def chosen() -> dict[str, Any]:
        fitting = [contrast for contrast in mine.held() if mine.fits(contrast)]
        if not fitting:
            return {}
        planned = inputs.when() == "planned"
        return {
            "contrasts": fitting,
            "contrast_method": as_text(inputs.method()) if planned else "scheffe",
            "contrast_welch": _WELCH.get(as_text(inputs.variances())),
            "alternative": as_text(inputs.alternative()) if planned else "two-sided",
            "null_value": as_number(inputs.null_value(), "The null value"),
        }

    @reactive.calc
    def analysis() -> Analysis:
        return Analysis(data.dataset(), replace(settings(), calibrated=False, **chosen()))

    blocks = visit.work.calc(lambda: blocks_job(contrast_blocks, analysis()))

    @View(visit)
    def builder() -> Items:
        message = mine.message()
        said = [problem(message)] if isinstance(message, InputError) else [aside(message)] * bool(message)
        misfits = [
            caution(f"“{contrast.name}” names a group that is no longer in the data, so it is not tested.")
            for contrast in mine.held()
            if not mine.fits(contrast)
        ]
        return [_builder(mine.labels()), *said, *misfits, *[_removers(mine.held())] * bool(mine.held())]

    @View(visit, needs=data.dataset)
    def tables() -> Items:
        return blocks() or [aside("No contrasts yet. Build one above, or add a ready-made set.")]

    return chosen


class _Contrasts:
    """The visitor's contrasts, kept by label, and the answer to their last attempt to add one."""

    def __init__(self, visit: Visit, data: Data) -> None:
        self._data = data
        self.held: Scoped[tuple[UserContrast, ...]] = Scoped(visit.source_number, ())
        self.message: Scoped[str | InputError] = Scoped(data.dataset, "")

    def labels(self) -> tuple[str, ...]:
        return self._data.dataset().groups.labels

    def fits(self, contrast: UserContrast) -> bool:
        return all(label in self.labels() for label, weight in contrast.weights.items() if weight)

    def add_sides(self, value: object) -> None:
        form = Form(value)
        self._add(lambda: [from_sides(form.every("first"), form.every("second"), self.labels())])

    def add_typed(self, value: object) -> None:
        self._add(lambda: [parse_contrast(Form(value).one("weights"), self.labels())])

    def add_preset(self, name: object) -> None:
        if isinstance(name, str) and name in PRESETS:
            preset = PRESETS[name][1](self.labels())
            self._add(lambda: preset.contrasts, preset.note)

    def _add(self, make: Callable[[], Iterable[UserContrast]], note: str = "") -> None:
        try:
            # A contrast listed twice would be adjusted for twice.
            new = [contrast for contrast in make() if all(contrast.weights != old.weights for old in self.held())]
            if len(self.held()) + len(new) > MOST_CONTRASTS:
                raise InputError(f"At most {MOST_CONTRASTS} contrasts can be tested together. Remove some first.")
        except InputError as refusal:
            self.message.set(refusal)
        else:
            self.held.set((*self.held(), *new))
            self.message.set(note if new else "That is already in the list.")

    def remove(self, which: object) -> None:
        place = None if which == "all" else as_whole_number(which, "The contrast's number")
        self.held.set(tuple(c for index, c in enumerate(self.held()) if place is not None and index != place))
        self.message.set("")


def _builder(labels: tuple[str, ...]) -> Tag:
    sides = tags.form(
        check_boxes("first", "The average of these groups…", labels),
        check_boxes("second", "…minus the average of these", labels),
        buttons(button("Add this comparison", primary=True, type="submit")),
        data_action="sides",
        data_on_submit="",
    )
    example = ", ".join(["1/2", "1/2", "-1", *["0"] * (len(labels) - 3)] if len(labels) > 2 else ["1", "-1"])
    typed = tags.form(
        text_box("weights", "Or type weights", placeholder=example),
        hint(f"One for each group, in this order: {'; '.join(labels)}. They must sum to zero."),
        buttons(button("Add these weights", type="submit")),
        data_action="typed",
        data_on_submit="",
    )
    presets = buttons(*(button(name, data_action="preset", value=key) for key, (name, _) in PRESETS.items()))
    ready = tags.fieldset(tags.legend("Or add a ready-made set"), presets)
    return tags.div(
        tags.h2("Build a contrast"), tags.div(tags.div(sides, ready), typed, class_="halves"), class_="controls"
    )


def _removers(contrasts: tuple[UserContrast, ...]) -> Tag:
    each = (
        button(f"{contrast.name} ×", data_action="remove", value=str(index), aria_label=f"Remove {contrast.name}")
        for index, contrast in enumerate(contrasts)
    )
    return buttons(*each, button("Remove all", data_action="remove", value="all")).add_class("chips")

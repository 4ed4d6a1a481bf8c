"""The My contrasts tab."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from htmltools import Tag, tags
from shiny import Inputs, Outputs, Session, module, reactive, ui

from hfc_core.analysis.planned import METHODS
from hfc_core.analysis.result import Analysis
from hfc_core.analysis.settings import Settings
from hfc_core.analysis.weights import PRESETS, UserContrast
from hfc_core.messages import InputError

from ..document.contrasts import contrast_blocks
from ..document.model import aside, caution
from ..document.voice import remarks
from .controls import (
    as_number,
    as_text,
    button,
    buttons,
    check_boxes,
    handle_events,
    hint,
    panel,
    text_box,
)
from .effort import blocks_job
from .my_contrasts import MyContrasts
from .source import Data
from .views import Items, View, output_view, problem
from .visit import Visit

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
    mine = MyContrasts(data)
    handle_events(inputs, sides=mine.add_sides, typed=mine.add_typed, preset=mine.add_preset, remove=mine.remove)

    @reactive.effect
    @reactive.event(visit.source_number, ignore_init=True)
    def forget_null_value() -> None:
        """It was in the units of the data that have gone."""
        ui.update_numeric("null_value", value=0)

    def chosen() -> dict[str, Any]:
        fitting = [contrast for contrast, fits in mine.current() if fits]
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
        answer, contrasts = mine.answer(), mine.current()
        said = [problem(answer)] if isinstance(answer, InputError) else remarks([answer] if answer else [])
        misfits = [
            caution(f"“{contrast.name}” is not tested or reported, since a group of it was left out or joined.")
            for contrast, fits in contrasts
            if not fits
        ]
        removers = [_removers([contrast for contrast, _ in contrasts])] * bool(contrasts)
        return [_builder(mine.labels()), *said, *misfits, *removers]

    @View(visit, needs=data.dataset)
    def tables() -> Items:
        return blocks() or [aside("No contrasts yet. Build one above, or add a ready-made set.")]

    return chosen


def _builder(labels: tuple[str, ...]) -> Tag:
    sides = tags.form(
        check_boxes("first", "The average of these groups…", labels),
        check_boxes("second", "…minus the average of these", labels),
        buttons(button("Add this comparison", primary=True, type="submit")),
        data_action="sides",
        data_clears="",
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


def _removers(contrasts: list[UserContrast]) -> Tag:
    each = (
        button(f"{contrast.name} ×", data_action="remove", value=str(index), aria_label=f"Remove {contrast.name}")
        for index, contrast in enumerate(contrasts)
    )
    return buttons(*each, button("Remove all", data_action="remove", value="all")).add_class("chips")

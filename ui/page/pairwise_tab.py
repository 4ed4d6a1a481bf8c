"""The Pairwise tab."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from htmltools import Tag, tags
from shiny import Inputs, Outputs, Session, module, reactive

from hfc_core.analysis.catalog import PROCEDURES, recommend
from hfc_core.analysis.result import Analysis
from hfc_core.analysis.settings import Settings

from ..document.pairwise import pairwise_blocks, side_by_side_blocks
from .controls import Form, check_boxes, handle_events, panel, select
from .effort import blocks_job
from .source import Data
from .views import Items, View, output_view
from .visit import Scoped, Visit

_AIMS = {"pairs": "All pairs", "control": "Each group against a control"}
_SIDE_BY_SIDE = "Show the p-values of all, side by side"


@module.ui
def pairwise_ui() -> Tag:
    return panel(*map(output_view, ("choices", "side_by_side", "tables")))


@module.server
def pairwise_server(
    inputs: Inputs, outputs: Outputs, session: Session, visit: Visit, data: Data, settings: Callable[[], Settings]
) -> Callable[[], dict[str, Any]]:
    """Returns the settings that this tab adds to a report."""
    asked = Scoped(visit.source_number, Form({}))
    handle_events(inputs, choose=lambda value: asked.set(Form(value)))

    def chosen() -> dict[str, Any]:
        """What was asked, as far as it fits these groups."""
        form, labels = asked(), data.dataset().groups.labels
        against, procedure = form.one("aim") == "control", PROCEDURES.get(form.one("procedure"))
        control = form.one("control") if form.one("control") in labels else labels[0]
        return {
            "control": control if against else None,
            "procedure": procedure.key if procedure and procedure.serves(against) else None,
        }

    @reactive.calc
    def analysis() -> Analysis:
        return Analysis(data.dataset(), replace(settings(), calibrated=False, **chosen()))

    chosen_blocks = visit.work.calc(lambda: blocks_job(pairwise_blocks, analysis()))
    every_procedure = visit.work.calc(lambda: replace(blocks_job(side_by_side_blocks, analysis()), slow=True))

    @View(visit, needs=analysis)
    def choices() -> Items:
        return [_controls(analysis(), asked().every("all"))]

    @View(visit, needs=analysis)
    def side_by_side() -> Items:
        return every_procedure() if asked().every("all") else []

    @View(visit)
    def tables() -> Items:
        return chosen_blocks()

    return chosen


def _controls(analysis: Analysis, side_by_side: tuple[str, ...]) -> Tag:
    settings, groups = analysis.settings, analysis.dataset.groups
    against = settings.against_control
    advised = PROCEDURES[recommend(against, analysis.lead.unequal_variances, groups)[0]]
    offered = {key: one.name for key, one in PROCEDURES.items() if one.serves(against)}
    controls = tags.div(
        select("aim", "What to compare", _AIMS, "control" if against else "pairs"),
        select("control", "Control", {label: label for label in groups.labels}, settings.control) if against else None,
        select("procedure", "Procedure", {"": f"{advised.name} (recommended)"} | offered, settings.procedure),
        check_boxes("all", "Other procedures", [_SIDE_BY_SIDE], side_by_side),
        class_="fields roomy",
    )
    return tags.form(controls, data_action="choose", class_="controls")

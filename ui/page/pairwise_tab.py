"""The Pairwise tab."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from htmltools import Tag, tags
from shiny import Inputs, Outputs, Session, module, reactive

from hfc_core.analysis.catalog import PROCEDURES, recommend
from hfc_core.analysis.result import Analysis
from hfc_core.analysis.settings import Settings

from ..document.model import caution
from ..document.pairwise import pairwise_blocks, side_by_side_blocks
from .controls import Form, check_boxes, handle_events, panel, select
from .effort import blocks_job
from .names import Names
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
    asked = Scoped(data.which_groups, Form({}))
    handle_events(inputs, choose=lambda value: asked.set(Form(value)))

    def chosen() -> dict[str, Any]:
        """What was asked, as far as it fits these groups."""
        form, dataset = asked(), data.dataset()
        against, procedure = form.one("aim") == "control", PROCEDURES.get(form.one("procedure"))
        control = Names(dataset).current.get(form.one("control"), dataset.groups.labels[0])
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
        wanted, control = asked().one("control"), analysis().settings.control
        gone = bool(wanted and control) and wanted not in Names(data.dataset()).current
        replaced = caution(f"Your control, “{wanted}”, is not among the groups now, so “{control}” stands in for it.")
        return [_controls(analysis(), asked().every("all")), *[replaced] * gone]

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
    as_read = Names(analysis.dataset).as_read
    controls = {as_read[label]: label for label in groups.labels}
    menus = tags.div(
        select("aim", "What to compare", _AIMS, "control" if against else "pairs"),
        select("control", "Control", controls, as_read.get(settings.control or "")) if against else None,
        select("procedure", "Procedure", {"": f"{advised.name} (recommended)"} | offered, settings.procedure),
        check_boxes("all", "Other procedures", [_SIDE_BY_SIDE], side_by_side),
        class_="fields roomy",
    )
    return tags.form(menus, data_action="choose", class_="controls")

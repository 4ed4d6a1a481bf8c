"""The Result tab. Its folds are computed when opened."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from htmltools import Tag, tags
from shiny import Inputs, Outputs, Session, module
from starlette.requests import Request

from hfc_core.analysis.result import Analysis

from ..document import result
from ..document.comparison_tables import list_blocks
from ..document.model import Block, TableBlock, aside
from ..document.voice import Voice
from ..exports import file_name, whole_list_csv
from ..render import delimited
from .controls import as_text, button, buttons, fold, handle_events, hint, panel
from .downloads import long_csv, offer
from .effort import Job, blocks_job
from .figure import figure_controls
from .guess import without_the_guess
from .judging import FIRST_ROWS
from .options import change_button
from .state import MOST_RESAMPLES, Data
from .views import Items, View, output_view
from .visit import Scoped, Visit


@module.ui
def result_ui() -> Tag:
    return panel(
        output_view("opening"),
        fold("figure", "Edit the figure", output_view("figure_options")),
        *map(output_view, ("summary", "paper", "folds")),
        fold("apa", "Results paragraph in APA style", output_view("apa")),
        fold("new-method", "Comparisons by the papers' new method", output_view("new_method")),
        fold("closer", "A closer look", *map(output_view, ("closer", "simpler", "resampling"))),
    )


@module.server
def result_server(inputs: Inputs, outputs: Outputs, session: Session, visit: Visit, data: Data) -> None:
    analysis, all_rows = data.analyses.judged, Scoped(visit.source_number, False)
    handle_events(inputs, select=lambda key: data.change(selected=as_text(key)), all_rows=lambda _: all_rows.set(True))
    opening_blocks = _blocks(visit, data, result.opening_blocks, data.presentation, visit.is_narrow)
    summary_blocks = _blocks(visit, data, result.summary_blocks, reads_rows=False)
    paper_blocks = _blocks(
        visit,
        data,
        result.paper_blocks,
        lambda: data.presentation().selected,
        lambda: None if all_rows() else FIRST_ROWS,
        reads_rows=False,
    )
    _folds_server(visit, data, paper_blocks)

    @View(visit, shared=lambda: data.example() and f"{data.example()}, narrow: {visit.is_narrow()}")
    def opening() -> Items:
        return without_the_guess(opening_blocks(), data)

    @View(visit, needs=analysis)
    def figure_options() -> Items:
        return [figure_controls(data.spec(), data.dataset().rows is not None)]

    @View(visit, needs=opening_blocks, shared=data.example)
    def summary() -> Items:
        return summary_blocks()

    @View(visit, needs=opening_blocks, shared=lambda: "" if all_rows() else data.example())
    def paper() -> Items:
        tables, total = paper_blocks(), _listed_count(analysis())
        if total <= analysis().settings.top:
            return tables
        after = next((at + 1 for at, block in enumerate(tables) if getattr(block, "key", "") == "barcikowski"), 0)
        whole = buttons(button(f"Download all {total:,} listed comparisons", data_download="listed"))
        return [*tables[:after], whole.add_class("attached"), *tables[after:]]

    async def listed(_: Request) -> tuple[str, Path]:
        rows = await visit.work.in_turn(partial(_listed_count, data.analyses.as_chosen()))
        name = file_name(data.source().name, "comparisons.csv")
        return await long_csv(visit, name, rows, partial(whole_list_csv, data.analyses.as_chosen()))

    async def all_rows_csv(_: Request) -> tuple[str, bytes]:
        return "barcikowski.csv", await visit.work.in_turn(partial(_list_csv, data.analyses.as_chosen()))

    offer(visit, "listed", listed)
    offer(visit, "all_rows", all_rows_csv)


def _listed_count(analysis: Analysis) -> int:
    return analysis.search.selection.listed_count or 0


def _list_csv(analysis: Analysis) -> bytes:
    blocks = list_blocks(Voice(analysis), "barcikowski", "")
    return b"".join(delimited.render(block) for block in blocks if isinstance(block, TableBlock))


def _folds_server(visit: Visit, data: Data, paper_blocks: Callable[[], list[Block]]) -> None:
    analysis = data.analyses.judged
    apa_blocks = _blocks(visit, data, result.apa_blocks)
    new_method_blocks = _blocks(visit, data, result.new_method_blocks, lambda: data.presentation().selected)
    closer_blocks = _blocks(visit, data, result.closer_blocks, lambda: data.presentation().selected)
    simpler_blocks = _blocks(visit, data, result.simpler_blocks)
    resampled_blocks = visit.work.calc(lambda: blocks_job(result.resampling_blocks, data.analyses.as_chosen()))

    @View(visit, needs=analysis, shared=data.example)
    def folds() -> Items:
        """The style sheet hides a fold that this does not name."""
        searched = len(analysis().groups) > 2 and analysis().finding
        return [tags.span(data_folds="figure apa new-method closer" if searched else "figure apa", class_="steady")]

    @View(visit, needs=analysis)
    def apa() -> Items:
        return apa_blocks()

    @View(visit, needs=analysis)
    def new_method() -> Items:
        return new_method_blocks()

    @View(visit, needs=analysis)
    def closer() -> Items:
        return closer_blocks()

    @View(visit, needs=paper_blocks)
    def simpler() -> Items:
        return result.with_chosen(simpler_blocks(), paper_blocks())

    @View(visit, needs=analysis)
    def resampling() -> Items:
        if data.dataset().groups.centred is None or not analysis().is_one_way_means:
            return [aside("“How sure is this grouping?” needs raw data, and is for plain means of one-way data.")]
        if data.settings().resamples:
            return resampled_blocks()
        explanation = hint(
            f"Resample each group {MOST_RESAMPLES:,} times, and see how often it lands on the same side."
        )
        start = change_button("Resample", {"resamples": MOST_RESAMPLES}, id="resample")
        return [tags.div(tags.h2("How sure is this grouping?"), explanation, start, class_="controls")]


def _blocks(
    visit: Visit,
    data: Data,
    build: Callable[..., list[Block]],
    *arguments: Callable[[], object],
    reads_rows: bool = True,
) -> Callable[[], list[Block]]:
    def plan() -> Job[list[Block]]:
        analysis, loaded, chosen = data.analyses.judged(), data.loaded(), [read() for read in arguments]
        if analysis is loaded.judged and (built := loaded.built.get((build, *chosen))) is not None:
            return Job(lambda: built, slow=False)
        return blocks_job(build, analysis, *chosen, reads_rows=reads_rows)

    return visit.work.calc(plan)

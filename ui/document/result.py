"""The Result section, from the finding down."""

from dataclasses import replace

from hfc_core.analysis.result import Analysis
from hfc_core.messages import Undefined
from hfc_core.presentation import Presentation

from . import comparison_figures as figures
from . import comparison_panels as panels
from . import comparison_tables as tables
from .apa import results_paragraph
from .finding import finding, method_line
from .group_figure import group_figure
from .interactions import interaction_warnings, level_tables, other_levels
from .model import Block, Paragraph, TableBlock
from .selection import WEIGHTED, resolve
from .structure import split_blocks, stability_blocks
from .summary import groups_table
from .t_test import t_test_table
from .voice import Voice, remarks


def opening_blocks(analysis: Analysis, presentation: Presentation, narrow: bool = False) -> list[Block]:
    """What puts the finding in doubt, the finding, and its figure."""
    return [*remarks(analysis.cautions), *finding_blocks(analysis), group_figure(analysis, presentation, narrow)]


def finding_blocks(analysis: Analysis) -> list[Block]:
    """The finding, between any interaction that qualifies it and the findings at that factor's levels."""
    voice = Voice(analysis)
    offers = (note for note in analysis.dataset.notes if note.remedies and not note.caution)
    return [
        *interaction_warnings(voice),
        finding(voice),
        *([method_line(voice)] if analysis.finding else []),
        *(Paragraph((), "aside", note.remedies, hint=note.text) for note in offers),
        *other_levels(voice),
        *level_tables(voice),
    ]


def summary_blocks(analysis: Analysis) -> list[Block]:
    return [groups_table(Voice(analysis))]


def paper_blocks(analysis: Analysis, selection: str = "", most_rows: int | None = None) -> list[Block]:
    """The papers' own tables: the maximum comparisons, the Barcikowski list and the Brown-Forsythe panel."""
    voice = Voice(analysis)
    selected = resolve(voice, selection)
    if isinstance(selected, Undefined):
        return []
    if len(voice.labels) == 2:
        return (
            []
            if isinstance(found := analysis.finding, Undefined)
            else [replace(t_test_table(voice, found), key="two_groups")]
        )
    chosen, comparison = selected
    return [
        *tables.maximum_blocks(voice, chosen),
        *tables.list_blocks(voice, "barcikowski", chosen, most_rows),
        *remarks(note for note in analysis.barcikowski.notes if not note.caution),
        *panels.brown_forsythe_blocks(voice, chosen, comparison),
        *(panels.calibrated_blocks(voice, chosen, comparison) if analysis.settings.calibrated else []),
    ]


def apa_blocks(analysis: Analysis) -> list[Block]:
    return [results_paragraph(Voice(analysis))]


def new_method_blocks(analysis: Analysis, selection: str = "") -> list[Block]:
    voice = Voice(analysis)
    selected = resolve(voice, selection)
    if isinstance(selected, Undefined) or len(voice.labels) == 2:
        return []
    asides = remarks(note for note in analysis.new_human.notes if not note.caution)
    return [*tables.list_blocks(voice, "new_human", selected[0]), *asides]


def closer_blocks(analysis: Analysis, selection: str = "") -> list[Block]:
    """The intervals, the weights beside Scheffé's, and the tree of splits."""
    voice = Voice(analysis)
    selected = resolve(voice, selection)
    if isinstance(selected, Undefined) or len(voice.labels) == 2:
        return []
    scheffe = analysis.maximum.scaled_scheffe
    friendly = analysis.maximum.barcikowski if selected[0] in WEIGHTED else selected[1]
    blocks: list[Block] = [*figures.listed_figure(voice, analysis.barcikowski.comparisons)]
    if not isinstance(scheffe, Undefined) and not isinstance(friendly, Undefined):
        blocks.append(figures.weights_figure(voice, scheffe, friendly))
    return blocks + split_blocks(voice)


def simpler_blocks(analysis: Analysis) -> list[Block]:
    return tables.simplest_blocks(Voice(analysis))


def with_chosen(blocks: list[Block], leading: list[Block]) -> list[Block]:
    """Marks the row that `leading` has selected, in tables that would take a search to build again."""
    chosen = next((block.chosen for block in leading if isinstance(block, TableBlock)), "")
    return [replace(block, chosen=chosen) if isinstance(block, TableBlock) else block for block in blocks]


def resampling_blocks(analysis: Analysis) -> list[Block]:
    return stability_blocks(Voice(analysis)) if analysis.settings.resamples else []

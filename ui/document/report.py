"""The whole report."""

from hfc_core.analysis.result import Analysis

from ..sources import Source
from . import result
from .anova import anova_blocks
from .apa import results_paragraph
from .contrasts import contrast_blocks
from .data import exclusion_blocks, usage
from .model import Block, Document, Section, aside
from .pairwise import pairwise_blocks, side_by_side_blocks
from .provenance import provenance_blocks
from .voice import Voice, remarks, sentences

_MOST_GROUPS_SIDE_BY_SIDE = 12


def report(analysis: Analysis, source: Source) -> Document:
    dataset = analysis.dataset
    origin = aside(sentences(f"Data: {dataset.source}.", source.credit, usage(dataset)))
    few = len(analysis.groups) <= _MOST_GROUPS_SIDE_BY_SIDE
    sections: dict[str, list[Block]] = {
        "Result": [
            origin,
            *result.leading_blocks(analysis),
            *result.further_blocks(analysis),
            *result.closer_blocks(analysis),
            *result.simpler_blocks(analysis),
            *result.resampling_blocks(analysis),
        ],
        "Results paragraph in APA style": [results_paragraph(Voice(analysis))],
        "ANOVA and assumptions": anova_blocks(analysis),
        "Pairwise": [*pairwise_blocks(analysis), *(side_by_side_blocks(analysis) if few else [])],
        "My contrasts": contrast_blocks(analysis),
        "Data": [origin, *remarks(dataset.notes), *exclusion_blocks(dataset)],
        "Settings, code and citation": provenance_blocks(analysis, source),
    }
    return Document(
        f"Human-friendly contrasts: {dataset.outcome_name} by {dataset.group_name}",
        tuple(Section(title, tuple(blocks)) for title, blocks in sections.items() if blocks),
    )

"""Monte Carlo studies of the tests: how often they reject, and how often they agree with the ANOVA."""

from .chunks import Chunk, Counts, combine, plan_chunks, run_chunk
from .cost import work
from .design import PAPER_RULES, SHAPES, Condition, Rules, power_curve
from .measures import MEASURES, SECTIONS
from .published import Cell, CellComparison, compare_published, parse_published
from .results import Rate, Simulation, bradley_band
from .study import run_study, simulate

__all__ = [
    "MEASURES",
    "PAPER_RULES",
    "SECTIONS",
    "SHAPES",
    "Cell",
    "CellComparison",
    "Chunk",
    "Condition",
    "Counts",
    "Rate",
    "Rules",
    "Simulation",
    "bradley_band",
    "combine",
    "compare_published",
    "parse_published",
    "plan_chunks",
    "power_curve",
    "run_chunk",
    "run_study",
    "simulate",
    "work",
]

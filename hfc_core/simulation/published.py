"""The cells of Tables 2 to 5 in Brooks, Adjanin, Oppong and Liu (2024), and how ours compare."""

import csv
import math
from collections.abc import Iterable
from dataclasses import dataclass

from .design import Condition
from .results import Rate, Simulation, binomial_error

TOLERANCE = 4
"""In standard errors, the paper's and ours combined."""


@dataclass(frozen=True)
class Cell:
    table: int
    measure: str
    value: float
    replications: int


@dataclass(frozen=True)
class CellComparison:
    """`error` is the standard error of the difference. The paper's rounding is not allowed for."""

    cell: Cell
    ours: float
    error: float
    within: bool


def parse_published(text: str) -> dict[Condition, tuple[Cell, ...]]:
    """Reads the text of `data/paper_tables.csv`. The conditions keep the paper's order."""
    cells: dict[Condition, tuple[Cell, ...]] = {}
    for row in csv.DictReader(text.splitlines()):
        sizes, sds, means = ([float(value) for value in row[column].split()] for column in ("n", "sd", "means"))
        condition = Condition(sizes, sds, means, row["shape"])
        cell = Cell(int(row["table"]), row["measure"], float(row["value"]), int(row["replications"]))
        cells[condition] = (*cells.get(condition, ()), cell)
    return cells


def compare_published(cells: Iterable[Cell], simulation: Simulation) -> tuple[CellComparison, ...]:
    """`cells` are those of the simulation's condition, which should have been run under `PAPER_RULES`."""
    return tuple(_compare(cell, simulation) for cell in cells)


def _compare(cell: Cell, simulation: Simulation) -> CellComparison:
    ours = simulation.rates[cell.measure]
    if not isinstance(ours, Rate):
        raise ValueError(f"The simulation has no {cell.measure}: {ours.reason}")
    error = math.hypot(ours.error, binomial_error(cell.value, cell.replications))
    return CellComparison(cell, ours.value, error, abs(ours.value - cell.value) <= TOLERANCE * error)

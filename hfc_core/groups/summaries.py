"""Each group's n, mean and SD, from a table of summary statistics."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..limits import Limits
from ..messages import InputError, Note
from ..table.grid import StoredColumn, StoredGrid
from ..table.model import Column, Table
from ..table.numeric import Status
from ..table.spelling import number_in, number_text
from ..table.wording import quoted
from .exclusions import LEFT_OUT, TOTALS, Exclusions, Sieve
from .headings import suggests_totals, words_of
from .labels import find_label, natural_order
from .observations import check_group_count
from .options import GroupOptions
from .summary_columns import find_statistics, role_of, roles_in

_LARGEST_SIZE = 10**9
_MEAN_AND_SPREAD = re.compile(r"(.+?) ?(?:(?:±|\+/?-) ?(.+)|\((.+)\))")


class Summary(NamedTuple):
    n: float
    mean: float
    sd: float


@dataclass(frozen=True, eq=False)
class Summaries:
    values: dict[str, Summary | None]
    """By label as read, in natural order; None for a group that was left out."""
    exclusions: Exclusions
    notes: list[Note]


def read_summaries(table: Table, options: GroupOptions, limits: Limits) -> Summaries:
    check_group_count(len(table.rows) // 2, limits, None, len(table.rows))
    if len(table.overlong):
        raise InputError(f"Row {table.overlong[0] + 1} has more cells than the header. Check it for a stray separator.")
    table, (group, size, mean, spread) = _upright(table, options)
    labels = [group.labels.get(cell, cell) for cell in table.texts(group).cells()]
    read = [table.numbers(column, options.missing) for column in (size, mean, spread)]
    notes = [note for numbers in read for note in numbers.notes]
    sieve = Sieve(table)
    sieve.drop(np.all([numbers.status == Status.BLANK for numbers in read], axis=0), "The row has no statistics", group)
    if sieve.drop(_totals(labels, read[0].values, options), TOTALS, group):
        notes.append(Note("The row of totals was left out. If it is a group, keep its label.", caution=True))
    found = [label for label, kept in zip(labels, sieve.kept, strict=True) if kept]
    _require_names(found, table.rows[sieve.kept].tolist())
    left_out = {find_label(label, found, "leave out") for label in options.leave_out}
    sieve.drop(np.array([label in left_out for label in labels]), LEFT_OUT, group)
    check_group_count(len(found) - len(left_out), limits, None, len(found))

    values: dict[str, Summary | None] = dict.fromkeys(natural_order(found, list(group.labels.values())))
    role = (role_of(spread.heading) or "sd").removeprefix("mean ")
    for at in np.flatnonzero(sieve.kept).tolist():
        cells = [table.only(slice(at, at + 1)).texts(column).values[0] for column in (size, mean, spread)]
        values[labels[at]] = _summary(labels[at], [float(numbers.values[at]) for numbers in read], cells, role)
    how = {"se": "standard errors, so SD = SE × √n", "variance": "variances, so SD = √variance"}.get(role, "sample SDs")
    text = f"Summary statistics: n from {quoted(size.name)}, means from {quoted(mean.name)}, and {quoted(spread.name)} as {how}."
    return Summaries(values, sieve.exclusions, [Note(text, caution=role != "sd" or not spread.heading), *notes])


def _upright(table: Table, options: GroupOptions) -> tuple[Table, Sequence[Column]]:
    """The table with a row per group, and its four columns."""
    if options.columns:
        columns = [table.column(name) for name in options.columns]
        if columns[2] is not columns[3]:
            return table, columns
        headings = [column.name for column in columns]
        cells = [[column.labels.get(cell, cell) for cell in table.texts(column).cells()] for column in columns]
        rows = table.rows
    else:
        across = [table.texts(column).cells() for column in table.columns]
        places = find_statistics(across[0], roles_in(across[0]), "row")
        headings = ["Group", *(across[0][at] for at in places)]
        cells = [[column.name for column in table.columns[1:]], *([line[at] for line in across[1:]] for at in places)]
        rows = np.arange(len(cells[0]))
    if headings[2] == headings[3]:
        pairs = [_MEAN_AND_SPREAD.fullmatch(cell) for cell in cells[2]]
        cells[3] = [pair[2] or pair[3] if pair else "" for pair in pairs]
        cells[2] = [pair[1] if pair else cell for pair, cell in zip(pairs, cells[2], strict=True)]
    height = int(rows[-1]) + 1 if len(rows) else 0
    placed = [dict(zip(rows.tolist(), line, strict=True)) for line in cells]
    grid = StoredGrid([StoredColumn.of_cells([line.get(row) for row in range(height)]) for line in placed], height)
    columns = [Column(heading, at, heading) for at, heading in enumerate(headings)]
    return replace(table, grid=grid, rows=rows, columns=tuple(columns)), columns


def _totals(labels: list[str], sizes: "np.ndarray", options: GroupOptions) -> "np.ndarray":
    """A row called Total, or one with a name like All whose n is the sum of the others."""
    whole = np.nansum(sizes)
    return np.array(
        [
            label not in options.keep
            and (
                words_of(label) in ("total", "grand total")
                or (
                    2 * size == whole
                    and len(labels) > 2
                    and (
                        suggests_totals(label)
                        or not label
                        or words_of(label).startswith(("all ", "whole ", "full ", "combined"))
                    )
                )
            )
            for label, size in zip(labels, sizes.tolist(), strict=True)
        ],
        dtype=np.bool_,
    )


def _require_names(labels: list[str], rows: list[int]) -> None:
    if "" in labels:
        raise InputError(f"Row {rows[labels.index('')] + 1} has statistics but no group name. Give the group a name.")
    for label, count in Counter(labels).items():
        if count > 1:
            raise InputError(
                f"The group {quoted(label)} appears {count} times, but summary statistics need one row for each group. "
                "If the rows are observations, choose the long layout, with its group and outcome."
            )


def _summary(label: str, numbers: list[float], cells: list[str], role: str) -> Summary:
    n, mean, spread = numbers

    def refusal(what: str, cell: str, need: str) -> InputError:
        return InputError(f"The {what} of {quoted(label)} is {quoted(cell) if cell else 'blank'}. It must be {need}.")

    if math.isnan(n) and (typed := re.fullmatch(r"[nN] ?= ?(\d{1,9})", cells[0])):
        n = number_in(typed[1]) or 0
    if not (1 <= n <= _LARGEST_SIZE and n % 1 == 0):
        raise refusal("n", cells[0], f"a whole number from 1 to {_LARGEST_SIZE:,}")
    if math.isnan(mean):
        raise refusal("mean", cells[1], "a number")
    if n == 1:
        return Summary(n, mean, 0.0)
    if cells[2].startswith("(") or math.isnan(spread):  # journals print an SD as (2.1) or ±2.1
        bare = number_in(cells[2].removeprefix("±").strip()) if cells[2].startswith("±") else None
        spread = abs(spread) if bare is None else bare
    if not spread >= 0:
        raise refusal(
            {"sd": "SD", "se": "SE"}.get(role, role),
            cells[2] or number_text(spread).replace("nan", ""),
            "a number, and not negative",
        )
    return Summary(
        n, mean, spread * math.sqrt(n) if role == "se" else math.sqrt(spread) if role == "variance" else spread
    )


def pool(parts: Sequence[Summary]) -> Summary:
    """Several groups as one: the total sum of squares is that within the parts plus that between them."""
    if len(parts) == 1:
        return parts[0]
    n = sum(part.n for part in parts)
    mean = sum(part.n / n * part.mean for part in parts)
    roots = [root for p in parts for root in (math.sqrt(p.n - 1) * p.sd, math.sqrt(p.n) * (p.mean - mean))]
    return Summary(n, mean, math.hypot(*roots) / math.sqrt(n - 1))

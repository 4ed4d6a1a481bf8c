"""What each column could be, judged from a sample of its cells."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers
from ..table.model import Column, Table
from ..table.numeric import Status
from ..table.spelling import is_date
from .headings import suggests_group, suggests_identifier, suggests_outcome, suggests_totals
from .labels import is_missing_label
from .options import GroupOptions

_SHORTEST_COUNT = 5


@dataclass(frozen=True)
class Profile:
    column: Column
    filled: int
    coverage: float
    """The share of rows that are filled."""
    distinct: int
    length: int
    """Rows down to the last filled one."""
    numeric: bool
    """At least half of the filled cells are numbers. A column that falls short of four fifths is refused later."""
    fractional: bool
    declared: bool
    """The file declares the values as categories."""
    dates: bool
    counts_rows: bool
    """The values run 1, 2, 3 and so on."""
    patterned: bool
    """Equal values come in blocks or in a fixed cycle, as the codes of a design do."""

    @property
    def name(self) -> str:
        return self.column.name

    @property
    def repeats(self) -> bool:
        return 2 * self.distinct <= self.filled + 1 and self.distinct < self.filled

    @property
    def named_group(self) -> bool:
        return suggests_group(self.column.heading) and not suggests_outcome(self.column.heading)

    @property
    def named_outcome(self) -> bool:
        return suggests_outcome(self.column.heading) and not self.named_identifier

    @property
    def named_identifier(self) -> bool:
        return suggests_identifier(self.column.heading) and not (suggests_group(self.column.heading) and self.repeats)


def profile_columns(table: Table, options: GroupOptions) -> list[Profile]:
    """Profiles of the columns that hold anything."""
    profiles = []
    for column in table.columns:
        profile = _profile(table.sample, column, options)
        if profile.filled == 0 and table.sample is not table:  # a short column beside very long ones
            texts = table.texts(column)
            profile = _profile(table.only(texts.where([bool(text) for text in texts.values])).sample, column, options)
        if profile.filled:
            profiles.append(profile)
    return profiles


def _profile(table: Table, column: Column, options: GroupOptions) -> Profile:
    texts, numbers = table.texts(column), table.numbers(column, options.missing)
    counts = texts.counts()
    # “Mean” under a column of IDs says nothing about the column.
    totals = texts.where(
        [count == 1 and suggests_totals(text) for text, count in zip(texts.values, counts, strict=True)]
    )
    present = texts.where([text in options.keep or not is_missing_label(text, texts.values) for text in texts.values])
    present &= numbers.status != Status.DECLARED_MISSING
    codes = texts.codes[present & ~totals] if (present & ~totals).any() else texts.codes[present]
    values = numbers.values[numbers.status == Status.NUMBER]
    used = [texts.values[code] for code in np.unique(codes).tolist()]
    words = np.count_nonzero((numbers.status == Status.TEXT) & ~totals)
    return Profile(
        column=column,
        filled=len(codes),
        coverage=len(codes) / max(len(table.rows), 1),
        distinct=len(used),
        length=int(np.flatnonzero(texts.where([bool(text) for text in texts.values])).max(initial=-1)) + 1,
        numeric=len(values) > 0
        and len(values) >= words
        and (numbers.is_numeric or len(used) > len(codes) / 2 or len(np.unique(values)) > 4),
        fractional=bool((values % 1 != 0).any()),
        declared=bool(used) and 2 * sum(text in column.labels for text in used) > len(used),
        dates=bool(used) and 5 * sum(map(is_date, used)) >= 4 * len(used),
        counts_rows=_counts_rows(values, len(codes), bool(column.heading)),
        patterned=_is_patterned(codes[:300] if table.sample is table and len(codes) > 3000 else codes, len(used)),
    )


def _counts_rows(values: Floats, filled: int, has_heading: bool) -> bool:
    if len(values) < (_SHORTEST_COUNT if has_heading else 3) or len(values) < filled or (values % 1 != 0).any():
        return False
    steps = np.diff(values)
    return bool((steps > 0).all() and (np.mean(steps[:100] == 1) >= 0.8) and (len(values) > 7 or values[0] in (0, 1)))


def _is_patterned(codes: Integers, distinct: int) -> bool:
    if distinct < 2 or len(codes) < 2 * distinct:
        return False
    in_blocks = np.count_nonzero(np.diff(codes)) == distinct - 1
    head = codes[:100]
    return bool(in_blocks or (len(head) >= 2 * distinct and (head[distinct:] == head[:-distinct]).all()))

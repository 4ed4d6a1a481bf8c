"""Each group's observations, from a row per observation or a column per group."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats
from ..limits import Limits
from ..messages import InputError, Note
from ..table.grid import Texts
from ..table.model import Column, Table
from ..table.numeric import Status
from ..table.spelling import number_in, tidy
from ..table.wording import counted, names, quoted, rows_named
from .exclusions import LEFT_OUT, TOTALS, Exclusions, Sieve
from .headings import suggests_totals
from .labels import doubts_about, find_label, is_missing_label, merge_labels, natural_order
from .options import GroupOptions
from .outcome import require_numeric, unread_note

_SPELLINGS_PER_GROUP = 10
_TAIL = 12


@dataclass(frozen=True, eq=False)
class Observations:
    values: dict[str, Floats]
    """By label as read, in natural order. A group that was left out, or has no usable row, is empty."""
    exclusions: Exclusions
    notes: list[Note]


def read_long(table: Table, options: GroupOptions, limits: Limits) -> Observations:
    assert options.group is not None
    assert options.outcome is not None
    group, outcome = table.column(options.group), table.column(options.outcome)
    numbers = table.numbers(outcome, options.missing)
    require_numeric(table, outcome, numbers)
    sieve = Sieve(table)
    sieve.drop_overlong(outcome)
    texts = table.texts(group)
    check_group_count(len(texts.values) // _SPELLINGS_PER_GROUP, limits, group.name, len(texts.values))
    notes = [
        *numbers.notes,
        *_drop_totals(sieve, group, outcome, texts, options),
        *_drop_unlabelled(sieve, group, texts, options),
    ]

    shown = [group.labels.get(text, text) for text in texts.values]
    spellings: dict[str, int] = {}
    for label, count in zip(shown, np.bincount(texts.codes[sieve.kept], minlength=len(shown)).tolist(), strict=True):
        if count:
            spellings[label] = spellings.get(label, 0) + count
    # Declared categories are distinct on purpose.
    merged, merge_notes = merge_labels(spellings, options.merge_case or (False if group.labels else options.merge_case))
    labels = natural_order(list(dict.fromkeys(merged.values())), _declared_order(group, texts, merged))
    index = {label: at for at, label in enumerate(labels)}
    codes = np.array([index.get(merged.get(label, ""), -1) for label in shown], dtype=np.int16)[texts.codes]
    left_out = {find_label(label, labels, "leave out") for label in options.leave_out}
    check_group_count(len(labels) - len(left_out), limits, group.name, len(labels))
    sieve.drop(np.isin(codes, [index[label] for label in left_out]), LEFT_OUT, group)
    notes += merge_notes + unread_note(sieve.drop_unusable(numbers, outcome))

    codes, values = codes[sieve.kept], numbers.values[sieve.kept]
    sizes = np.bincount(codes, minlength=len(labels))
    parts = np.split(values[np.argsort(codes, kind="stable")], np.cumsum(sizes)[:-1])
    renamed = {tidy(old) for old, _ in options.rename}
    notes += doubts_about(
        {label: size for label, size in zip(labels, sizes.tolist(), strict=True) if size and label not in renamed}
    )
    return Observations(dict(zip(labels, parts, strict=False)), sieve.exclusions, notes)


def check_group_count(count: int, limits: Limits, column: str | None, found: int) -> None:
    if count > limits.groups:
        where = (
            f"The column {quoted(column)} has {found:,} different values" if column else f"There are {found:,} groups"
        )
        raise InputError(f"{where}; the limit is {limits.groups} groups. Check that the right columns are chosen.")


def _declared_order(group: Column, texts: Texts, merged: dict[str, str]) -> list[str]:
    """A code without a label takes its place among the labelled ones."""
    codes = list(group.labels)
    if any(code != label for code, label in group.labels.items()):
        codes = sorted({*codes, *texts.values}, key=lambda code: (number_in(code) is None, number_in(code) or 0, code))
    return [merged[label] for code in codes if (label := group.labels.get(code, code)) in merged]


def _drop_unlabelled(sieve: Sieve, group: Column, texts: Texts, options: GroupOptions) -> list[Note]:
    keep = {tidy(label) for label in options.keep}
    codes = {tidy(code).casefold() for code in options.missing}
    numeric_codes = {number_in(code) for code in codes} - {None}
    blank = texts.where([not text for text in texts.values])
    sieve.drop(blank, "The group is blank", group)
    if group.missing is not None:
        sieve.drop(group.missing[sieve.table.rows], "The group is a declared missing code", group)
    declared = [
        text not in keep and (text.casefold() in codes or number_in(text) in numeric_codes) for text in texts.values
    ]
    marked = [
        text not in keep and text not in group.labels and is_missing_label(text, texts.values) for text in texts.values
    ]
    dropped = [
        *sieve.drop(texts.where(declared), "The group is a declared missing code", group),
        *sieve.drop(texts.where(marked), "The group is marked as missing", group),
    ]
    counts = dict(zip(texts.values, texts.counts().tolist(), strict=True))
    notes = [
        Note(
            f"The label {quoted(text)} ({counted(counts[text], 'row')}) was read as missing. If it names a group, keep it as a label.",
            counts[text] > 1,
        )
        for text in dropped
    ]
    if 2 * np.count_nonzero(blank) >= len(blank) > 2 and all(count == 1 for text, count in counts.items() if text):
        raise InputError(
            f"Most rows have no group in {quoted(group.name)}. Write the group's name in every row, not only its first."
        )
    return notes


def _drop_totals(sieve: Sieve, group: Column, outcome: Column, texts: Texts, options: GroupOptions) -> list[Note]:
    """Rows such as “Total” or “Mean”: once under the data, or once under each group. “Average” may also name a group."""
    table = sieve.table
    counts = texts.counts()
    named = np.array([suggests_totals(text) and text not in (*options.keep, *group.labels) for text in texts.values])
    totals = np.zeros(len(table.rows), dtype=np.bool_)
    if named.any() and not named.all():
        ordinary = np.flatnonzero(~named[texts.codes])
        others = len(counts) - int(named.sum())
        in_blocks = np.count_nonzero(np.diff(texts.codes[ordinary])) < others
        for code in np.flatnonzero(named).tolist():
            at = np.flatnonzero(texts.codes == code)
            alone = len(at) == 1 and (len(texts.values[code]) > 3 or at[0] > ordinary[-1])
            totals[at] = alone or (in_blocks and 1 < len(at) <= others + 1 and bool((np.diff(at) > 2).all()))
    sieve.drop(totals, TOTALS, group)
    totals |= _drop_marked_totals(sieve, [c for c in table.columns if c not in (group, outcome)][:1], options)
    return _totals_note(table, totals)


def _drop_marked_totals(sieve: Sieve, margins: list[Column], options: GroupOptions) -> Flags:
    """The last rows, where a column in the margin calls them totals."""
    table = sieve.table
    totals = np.zeros(len(table.rows), dtype=np.bool_)
    for column in margins:
        cells = table.only(slice(-_TAIL, None)).texts(column).cells()
        earlier = table.only(slice(-1000, None)).texts(column).cells()
        marked = np.zeros_like(totals)
        for back, cell in enumerate(reversed(cells), start=1):
            if cell in options.keep or not suggests_totals(cell) or earlier.count(cell) > 1:
                break
            marked[-back] = True
        if not marked.all():
            sieve.drop(marked, TOTALS, column)
            totals |= marked
    return totals


def _totals_note(table: Table, totals: Flags) -> list[Note]:
    if not totals.any():
        return []
    where = rows_named((table.rows[totals] + 1).tolist())
    return [Note(f"Left out {where}, labelled as a total or another summary. If that is data, keep its label.", True)]


def read_wide(table: Table, options: GroupOptions, limits: Limits) -> Observations:
    columns = [table.column(name) for name in dict.fromkeys(options.columns)]
    labels = [column.name for column in columns]
    left_out = {find_label(label, labels, "leave out") for label in options.leave_out}
    check_group_count(len(labels) - len(left_out), limits, None, len(labels))
    rows = Sieve(table)
    rows.drop_overlong(columns[0])
    notes = _totals_note(table, _drop_marked_totals(rows, [c for c in table.columns if c not in columns][:3], options))
    table, exclusions = table.only(rows.kept), rows.exclusions
    values, unread, units, total = {}, [], set(), 0
    for column in columns:
        numbers = table.numbers(column, options.missing)
        # The blanks under a shorter column are not observations.
        filled = np.flatnonzero(numbers.status != Status.BLANK)
        sieve = Sieve(
            table, numbers.status != Status.BLANK if not len(filled) else np.arange(len(table.rows)) <= filled[-1]
        )
        if column.name in left_out:
            sieve.drop(numbers.status != Status.BLANK, LEFT_OUT, column)
            sieve.kept[:] = False
        elif numbers.filled:
            require_numeric(table, column, numbers)
            notes += numbers.notes
            units.add(numbers.unit)
        unread += sieve.drop_unusable(numbers, column)
        values[column.name] = numbers.values[sieve.kept]
        exclusions += sieve.exclusions
        total += len(values[column.name])
        if total > limits.rows:
            raise InputError(f"The columns hold more values than the limit of {limits.rows:,}. Use summary statistics.")
    if len(units - {""}) > 1:
        raise InputError(f"The columns are in different units ({names(sorted(units - {''}))}). Convert them to one.")
    repeated = [column.name for column in columns if column.heading and column.name != column.heading]
    if repeated:
        notes.append(
            Note(
                f"A heading is repeated, and {names(repeated)} was read as a group of its own. To join groups, give them one name.",
                True,
            )
        )
    notes += unread_note(unread) + _unmarked_totals([part for part in values.values() if len(part)])
    return Observations({label: values[label] for label in natural_order(labels)}, exclusions, notes)


def _unmarked_totals(columns: list[Floats]) -> list[Note]:
    """Spreadsheets often end each column with its sum or mean, and perhaps an SD under that."""
    if len(columns) < 2 or min(map(len, columns)) < 4 or max(np.abs(column).max() for column in columns) > 1e100:
        return []
    for back in (1, 2):
        for word, summary in (("sum", np.sum), ("mean", np.mean)):
            if all(abs(column[-back] - summary(column[:-back])) <= 0.02 * column[:-back].std() for column in columns):
                text = (
                    f"Near the end of each column is the {word} of the values above it, which was used as an "
                    "observation. If it is not one, set the last data row."
                )
                return [Note(text, caution=True)]
    return []

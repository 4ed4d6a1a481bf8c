"""From the observations as read to the rows of a design, whatever the layout."""

import math
from dataclasses import replace

import numpy as np

from ..arrays import Flags, Integers
from ..limits import Limits
from ..messages import InputError, Note
from ..table.grid import Texts
from ..table.wording import counted, names, quoted
from .aligned import Factor, Rows
from .arranging import joined_notes
from .codes import codes_used_as_numbers
from .exclusions import Exclusions, Sieve
from .observations import Observations
from .options import GroupOptions
from .roles import read_roles, reassigning
from .steps import Completed, Transformed, Weighted
from .subjects import averaged, complete_rows, within_factor
from .transforms import transformed

LACKS_A_LEVEL = "The subject lacks a value at another level"


class Assembly:
    """Builds the rows step by step, and keeps the record of each step."""

    def __init__(self, read: Observations, options: GroupOptions, limits: Limits) -> None:
        self.read, self.options, self.limits = read, options, limits
        self.exclusions, self.steps, self.notes = read.exclusions, list(read.steps), list(read.notes)
        self.used = 0
        """Observations used, before any are averaged."""

    def rows(self, group_name: str) -> Rows:
        rows, counts = self._with_roles(self._one_way(group_name))
        if self.options.layout == "repeated" and not rows.subject:
            rows = replace(rows, subject=_subject_per_row(rows.numbers))
        if rows.subject and len(rows.group.levels) > 1:
            rows, complete = self._complete(rows, rows.subject)
            counts = None if counts is None else counts[complete]
        self.notes += joined_notes(self.read.arranged)
        self.notes += codes_used_as_numbers(self.read.table, rows, self.options) if len(rows) else []
        if empty := [name for name in self.read.arranged if name not in rows.group.levels]:
            self.notes.append(
                Note(f"No usable values were found for {names(empty)}, so the comparison is without them.", True)
            )
        if len(rows.group.levels) < 2:
            return rows  # to be refused, as groups
        if counts is not None:
            rows = self._expanded(rows, counts)
        if self.options.transform:
            rows = transformed(rows, self.options.transform)
            self.steps.append(Transformed(transform=self.options.transform))
        self.used = len(rows)
        if rows.subject:
            rows = self._averaged(rows)
        _require_variation(rows, self.options)
        _check_size(rows, self.limits)
        return rows

    def _one_way(self, name: str) -> Rows:
        read = self.read
        places = {label: at for at, labels in enumerate(read.arranged.values()) for label in labels}
        moves = [places.get(label, -1) for label in read.labels]
        # Each new array of a million rows costs milliseconds, and most files need no rearranging.
        codes = read.codes if moves == list(range(len(moves))) else np.array(moves).take(read.codes)
        numbers = read.table.rows.take(read.at)
        numbers += 1
        return Rows(
            numbers=numbers,
            outcome=read.values,
            group=Factor.of(name, tuple(read.arranged), codes.astype(np.int64, copy=False)),
            columns=Factor.of(name, tuple(read.columns.values), read.columns.codes) if read.columns else None,
        )

    def _with_roles(self, rows: Rows) -> tuple[Rows, Integers | None]:
        if not self.options.roles or not len(rows):
            return rows, None
        sieve = Sieve(self.read.table.only(self.read.at))
        roles = read_roles(self.read.table, self.read.at, sieve, self.options, self.limits)
        self.exclusions += sieve.exclusions
        self.notes += roles.notes
        kept = rows.only(sieve.kept) if sieve.exclusions else rows
        design = replace(kept, factors=roles.factors, blocks=roles.blocks, covariates=roles.covariates)
        return replace(design, subject=roles.subject), roles.counts

    def _complete(self, rows: Rows, subject: Factor) -> tuple[Rows, Flags]:
        within = within_factor(rows, subject, self.options)
        if within is None:
            if self.options.layout == "repeated":
                raise InputError(
                    "No subject has a value in more than one of the columns, so they are not repeated measures."
                )
            return rows, np.ones(len(rows), dtype=np.bool_)
        rows, complete = replace(rows, within=within.name), complete_rows(subject, within)
        if complete.all():
            return rows, complete
        lacking = subject.only(~complete)
        cells = Texts(lacking.codes, lacking.levels)
        self.exclusions += Exclusions.of(LACKS_A_LEVEL, self.options.subject or "", rows.numbers[~complete], cells)
        step = Completed(
            within=within.name, left_out=len(lacking.levels), kept=len(subject.levels) - len(lacking.levels)
        )
        self.steps.append(step)
        text = f"Left out {counted(step.left_out, 'subject')} without a value at every level of {quoted(within.name)}"
        self.notes.append(Note(f"{text}: {names(lacking.levels)}.", caution=True))
        return rows.only(complete), complete

    def _expanded(self, rows: Rows, counts: Integers) -> Rows:
        originals = np.repeat(np.arange(len(rows)), counts)
        self.steps.append(Weighted(column=self.options.weight or "", rows=len(rows), observations=len(originals)))
        rows = rows.only(originals)
        if rows.subject and not self.options.subject:  # each copy of a row is another subject
            copies = np.arange(len(originals)) - (np.cumsum(counts) - counts)[originals]
            rows = replace(rows, subject=_subject_per_row(rows.numbers, copies))
        return rows

    def _averaged(self, rows: Rows) -> Rows:
        rows, step = averaged(rows)
        if step:
            self.steps.append(step)
            each = f"subject and level of {quoted(step.within)}" if step.within else "subject"
            self.notes.append(
                Note(f"{step.rows:,} rows became {counted(step.averages, 'average')}, one for each {each}.")
            )
        if rows.within:
            return rows
        text = f"No subject in {quoted(self.options.subject or '')} is in several groups, so they are independent."
        self.notes.append(Note(text, caution=step is None))
        return replace(rows, subject=None)


def _subject_per_row(numbers: Integers, copies: Integers | None = None) -> Factor:
    keys = numbers if copies is None else numbers * (copies.max() + 1) + copies
    _, firsts, codes = np.unique(keys, return_index=True, return_inverse=True)
    return Factor("subject", tuple(f"row {number}" for number in numbers[firsts].tolist()), codes)


def _require_variation(rows: Rows, options: GroupOptions) -> None:
    for role, factors in (("factor", rows.factors), ("block", rows.blocks)):
        for factor in factors:
            if len(factor.levels) < 2:
                raise InputError(
                    f"The {role} {quoted(factor.name)} has only one level, {quoted(factor.levels[0])}, in the rows "
                    "used. Remove it from the design.",
                    *reassigning(options, factor.name),
                )
    for covariate in rows.covariates:
        if covariate.values.min() == covariate.values.max():
            raise InputError(
                f"The covariate {quoted(covariate.name)} is constant: it is {covariate.values[0]:g} in every row used, "
                "so there is nothing to adjust for. Remove it from the design.",
                *reassigning(options, covariate.name),
            )


def _check_size(rows: Rows, limits: Limits) -> None:
    if rows.is_one_way:
        return
    crossed = (rows.group, *rows.factors)
    cells = math.prod(len(factor.levels) for factor in crossed)
    limits.check_model_cells(cells, names(factor.name for factor in crossed))
    if not rows.subject:
        limits.check_model(len(rows), cells + sum(len(b.levels) - 1 for b in rows.blocks) + len(rows.covariates))

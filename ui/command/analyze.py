"""Analyse a data file."""

import argparse
import sys
from dataclasses import fields
from pathlib import Path
from typing import Any, get_args

from hfc_core.analysis.catalog import PROCEDURES
from hfc_core.analysis.planned import ALTERNATIVES, METHODS
from hfc_core.analysis.settings import LeadChoice, Settings
from hfc_core.entry import analyze
from hfc_core.groups import AmbiguousColumns, Dataset, GroupOptions, group_table
from hfc_core.groups.options import MERGE_CASE
from hfc_core.limits import Limits
from hfc_core.messages import InputError
from hfc_core.search import Ranking
from hfc_core.table import ReadOptions, read_table

from ..exports import FORMATS, report_bytes, whole_list_csv
from ..server.settings import limits_from_environment
from ..sources import Source
from .output import destination, format_of, write


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="delimited text, Excel, OpenDocument, SPSS or Stata")
    _add_data_options(parser.add_argument_group("groups").add_argument)
    _add_file_options(parser.add_argument_group("reading the file (each is guessed unless given)").add_argument)
    _add_analysis_options(parser.add_argument_group("analysis").add_argument)
    _add_contrast_options(parser.add_argument_group("pairs and your own contrasts").add_argument)
    add = parser.add_argument_group("output").add_argument
    add("--format", choices=FORMATS, help="default: by the ending of --out, or text")
    add("--out", type=destination, metavar="PATH", help="write here instead of to standard output")
    add("--list-out", type=Path, metavar="PATH", help="also write every listed Barcikowski comparison as CSV")


def _add_data_options(add: Any) -> None:
    add("--group", metavar="COL", help="the column that names the groups")
    add("--outcome", metavar="COL", help="the column of numbers to compare")
    add("--layout", choices=("long", "wide", "summary"), help="a row per observation, a column per group, or summaries")
    add("--column", dest="columns", action="append", metavar="COL", help="wide: a group; summary: group, n, mean, SD")
    add("--missing", action="append", metavar="CODE", help="a value that means missing (repeatable)")
    add("--keep-label", dest="keep", action="append", metavar="LABEL", help="a group's name, such as NA (repeatable)")
    add("--merge-case", choices=MERGE_CASE, default="auto", help="merge labels that differ only in letter case")
    add("--order", action="append", metavar="LABEL", help="the groups' order: repeat it for each")
    add("--rename", action="append", metavar="OLD=NEW", help="rename a group (repeatable)")
    add("--leave-out", action="append", metavar="LABEL", help="leave a group out (repeatable)")


def _add_file_options(add: Any) -> None:
    add("--sheet", metavar="NAME", help="a workbook's sheet")
    add("--encoding", help="such as utf-8 or cp1252")
    add("--separator", help="one character, or tab, or space")
    add("--decimal", choices=(".", ","), metavar="MARK", help="a point or a comma")
    add("--header-row", type=int, metavar="N", help="the row of column names; 0 for none")
    add("--first-row", type=int, metavar="N", help="the first row of data")
    add("--last-row", type=int, metavar="N", help="the last row of data")


def _add_analysis_options(add: Any) -> None:
    add("--alpha", type=float, help=f"the significance level (default: {Settings.alpha})")
    add("--list-alpha", type=float, help=f"list comparisons with p below this (default: {Settings.list_alpha})")
    add("--rank-by", choices=get_args(Ranking), help="share (default), the original's SSQ, or Brown-Forsythe")
    add("--top", type=int, metavar="N", help=f"the most rows in a list (default: {Settings.top})")
    add("--lead", choices=get_args(LeadChoice), help="the leading test (default: Levene's test decides)")
    add("--calibrated", action="store_true", help="show the calibrated test in reports; JSON always has it")
    add("--resamples", type=int, metavar="N", help="bootstrap the grouping N times")


def _add_contrast_options(add: Any) -> None:
    add("--control", metavar="LABEL", help="compare each group with this one")
    add("--procedure", choices=PROCEDURES, metavar="NAME", help=f"default: recommended; or {', '.join(PROCEDURES)}")
    add(
        "--contrast",
        dest="contrasts",
        action="append",
        metavar="TEXT",
        help='"1/2, 1/2, -1", "A, B vs C", helmert, each_against_rest or polynomial (repeatable)',
    )
    add("--contrast-method", choices=METHODS, help="scheffe is post hoc (default); the rest are for planned contrasts")
    add("--contrast-welch", action=argparse.BooleanOptionalAction, help="allow unequal variances (default: as leads)")
    add("--alternative", choices=ALTERNATIVES, help="for planned contrasts (default: two-sided)")
    add("--null-value", type=float, metavar="X", help="the contrasts' value under the null hypothesis (default: 0)")


def run(options: argparse.Namespace) -> None:
    kind = options.format or format_of(options.out, FORMATS)
    if kind in ("docx", "xlsx") and options.out is None and sys.stdout.isatty():
        raise InputError(f"A {kind} report cannot be shown in a terminal. Add --out report.{kind}.")
    for target in (options.out, options.list_out):
        if target and target.exists() and options.file.exists() and target.samefile(options.file):
            raise InputError(f"“{target}” is the data file. Write the output somewhere else.")
    if options.out and options.list_out and options.out.resolve() == options.list_out.resolve():
        raise InputError("--out and --list-out name the same file. Give each its own.")
    options.merge_case = MERGE_CASE[options.merge_case]
    options.rename = [_renaming(text) for text in options.rename or ()]
    reading, grouping = ReadOptions(**_given(ReadOptions, options)), GroupOptions(**_given(GroupOptions, options))
    source = Source(options.file.name, options.file, reading=reading, grouping=grouping)
    analysis = analyze(_dataset(options.file, source, limits_from_environment()), **_given(Settings, options))
    content = report_bytes(analysis, source, kind)
    if options.list_out:
        write(whole_list_csv(analysis), options.list_out)
    write([content], options.out)


def _given(kind: Any, options: argparse.Namespace) -> dict[str, Any]:
    values = {field.name: getattr(options, field.name, None) for field in fields(kind)}
    return {name: tuple(v) if isinstance(v, list) else v for name, v in values.items() if v is not None}


def _renaming(text: str) -> tuple[str, str]:
    old, equals, new = text.rpartition("=")
    if not (old and equals):
        raise InputError(f"--rename takes OLD=NEW, not “{text}”.")
    return old, new


def _dataset(path: Path, source: Source, limits: Limits) -> Dataset:
    try:
        with path.open("rb") as file:
            # One byte past the limit is enough for the reader to refuse the file.
            data = file.read(limits.file_bytes + 1)
    except OSError as error:
        raise InputError(f"Cannot read “{path}”: {error.strerror}.") from None
    try:
        return group_table(read_table(data, source.name, source.reading, limits), source.grouping, limits=limits)
    except AmbiguousColumns as error:
        raise InputError(f"{error} Use --group and --outcome, or --layout and --column.") from None

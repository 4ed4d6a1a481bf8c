"""The choices about columns and groups that a user may make."""

from dataclasses import dataclass
from typing import Literal

Layout = Literal["long", "wide", "summary"]
MERGE_CASE = {"auto": None, "always": True, "never": False}


@dataclass(frozen=True)
class GroupOptions:
    """None or empty means guess. `order`, `rename` and `leave_out` name groups by their labels as read."""

    layout: Layout | None = None
    """long: a row per observation; wide: a column per group; summary: each group's n, mean and SD."""
    group: str | None = None
    outcome: str | None = None
    columns: tuple[str, ...] = ()
    """wide: the columns that are groups; summary: the group, n, mean and SD columns."""
    missing: tuple[str, ...] = ()
    keep: tuple[str, ...] = ()
    """Labels that name a group, although they look like a missing value (NA) or a row of totals."""
    merge_case: bool | None = None
    """Whether labels that differ in letter case are one group. None merges only stray spellings."""
    order: tuple[str, ...] = ()
    rename: tuple[tuple[str, str], ...] = ()
    leave_out: tuple[str, ...] = ()


GUESS_GROUPS = GroupOptions()

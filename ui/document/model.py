"""The blocks that the page, the reports and the terminal all render. Every string in them is plain text.

A `hint` is wording that only makes sense on screen, such as what to click. Only the page shows hints and remedies.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from hfc_core.messages import Remedy

from .chart import Chart


@dataclass(frozen=True, slots=True)
class Number:
    """`text` is for reading; `value` goes to spreadsheets unrounded."""

    value: float
    text: str

    def __reduce__(self) -> tuple[type["Number"], tuple[float, str]]:
        # A worker sends hundreds with each result, and a slotted dataclass's own pickling looks up its fields for each.
        return Number, (self.value, self.text)


@dataclass(frozen=True)
class Sketch:
    """A chart in a cell. It has a size and limits, and no axes or labels."""

    chart: Chart
    text: str
    """Stands in where only characters can be shown."""
    description: str


Cell = str | Number | Sketch
NOT_DEFINED = "—"


@dataclass(frozen=True)
class Styled:
    text: str
    style: Literal["italic", "bold"]


@dataclass(frozen=True)
class Paragraph:
    parts: tuple[str | Styled, ...]
    tone: Literal["plain", "finding", "caution", "aside"] = "plain"
    remedies: tuple[Remedy, ...] = ()
    hint: str = ""

    @property
    def text(self) -> str:
        return "".join(part if isinstance(part, str) else part.text for part in self.parts)


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class TableBlock:
    key: str
    title: str
    explanation: str
    header: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]
    note: str = ""
    choices: tuple[str, ...] = ()
    """For each row, the key that selects it on the page."""
    chosen: str = ""
    stub: int = 1
    """How many columns name a row."""
    seams: tuple[int, ...] = ()
    """The columns before which it is best cut, where it is too wide for paper."""
    hint: str = ""
    essential: tuple[int, ...] = ()
    """The columns that a narrow screen shows first: a row's name, its estimate and its p."""
    more: int = 0
    """How many further rows the page can ask for."""

    @property
    def numeric(self) -> tuple[bool, ...]:
        return tuple(any(isinstance(row[index], Number) for row in self.rows) for index in range(len(self.header)))


@dataclass(frozen=True)
class Figure:
    key: str
    title: str
    explanation: str
    chart: Chart
    hint: str = ""


@dataclass(frozen=True)
class Fold:
    """Closed at first on the page; written out in reports."""

    key: str
    title: str
    blocks: tuple["Block", ...]


Block = Paragraph | Heading | Code | TableBlock | Figure | Fold


@dataclass(frozen=True)
class Section:
    title: str
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Document:
    title: str
    sections: tuple[Section, ...]


def plain(text: str) -> Paragraph:
    return Paragraph((text,))


def aside(text: str) -> Paragraph:
    return Paragraph((text,), "aside")


def caution(text: str, remedies: tuple[Remedy, ...] = ()) -> Paragraph:
    return Paragraph((text,), "caution", remedies)


def on_screen(hint: str) -> Paragraph:
    """A paragraph that reports leave out."""
    return Paragraph((), "aside", hint=hint)


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else cell.text


def unfolded(blocks: Iterable[Block]) -> Iterator[Paragraph | Heading | Code | TableBlock | Figure]:
    """The blocks as paper holds them: folds are open, and a paragraph that is only a hint is gone."""
    for block in blocks:
        if isinstance(block, Fold):
            yield Heading(block.title)
            yield from unfolded(block.blocks)
        elif not isinstance(block, Paragraph) or block.parts:
            yield block

"""Cells, names and row numbers as they appear in messages."""

from collections.abc import Iterable


def quoted(text: str, longest: int = 60) -> str:
    text = "".join(letter if letter.isprintable() else " " for letter in text[: longest + 1])
    return f"“{text[:longest]}…”" if len(text) > longest else f"“{text}”"


def listed(items: Iterable[object], most: int = 6, joint: str = "and") -> str:
    words = [str(item) for item in items]
    if len(words) > most:
        words[most:] = [f"{len(words) - most:,} more"]
    return f" {joint} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def names(texts: Iterable[str], most: int = 6, joint: str = "and") -> str:
    return listed(map(quoted, texts), most, joint)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def rows_named(numbers: Iterable[int]) -> str:
    rows = list(numbers)
    return f"row{'' if len(rows) == 1 else 's'} {listed(rows)}"

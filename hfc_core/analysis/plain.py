"""Results as plain dictionaries and lists, fit for strict JSON."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from itertools import repeat
from typing import Any

from ..messages import Note, Undefined

_OUT_OF_RANGE = Undefined("The value is too large to represent.")
_PLACES_NAMED = 3
_PLAIN = frozenset({str, int, bool, type(None)})


class Flattener:
    """Writes None for whatever is undefined, and remembers why."""

    def __init__(self) -> None:
        self._places: dict[str, dict[str, None]] = {}

    def plain(self, value: Any, place: str = "") -> Any:
        if isinstance(value, float):
            return float(value) if math.isfinite(value) else self.plain(_OUT_OF_RANGE, place)
        if value is None or isinstance(value, str | int):
            return value
        if isinstance(value, Undefined):
            self._places.setdefault(value.reason, {})[place.lstrip(".")] = None
            return None
        if isinstance(value, Note):
            return value.text
        kind: Any = type(value)
        if names := _names(kind):
            return self._by_name(zip(names, map(getattr, repeat(value), names), strict=True), place)
        if isinstance(value, Mapping):
            return self._by_name(value.items(), place)
        if isinstance(value, tuple | list):
            return [self.plain(item, place) for item in value]
        return self.plain(value.item(), place)

    def _by_name(self, items: Iterable[tuple[str, Any]], place: str) -> dict[str, Any]:
        """Nearly every item is plain already, so it is spared a call and a place name."""
        return {
            name: item
            if type(item) in _PLAIN or (type(item) is float and math.isfinite(item))
            else self.plain(item, f"{place}.{name}")
            for name, item in items
        }

    def reasons(self) -> list[str]:
        """Each reason once, after the keys that it explains."""
        lines = []
        for reason, places in self._places.items():
            more = f" and {len(places) - _PLACES_NAMED} more" if len(places) > _PLACES_NAMED else ""
            lines.append(f"{', '.join(list(places)[:_PLACES_NAMED])}{more}: {reason}")
        return lines


@cache
def _names(kind: Any) -> tuple[str, ...]:
    """A dataclass's fields, those in a `KEY_ORDER` first. `fields` is too slow for the 70,000 pairs of 100 groups."""
    if not is_dataclass(kind):
        return ()
    return tuple(dict.fromkeys([*getattr(kind, "KEY_ORDER", "").split(), *(field.name for field in fields(kind))]))

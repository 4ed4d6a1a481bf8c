"""Finds installed fonts for names in any script, and stands a letter in for a name that none can draw."""

from functools import cache

from matplotlib import font_manager

_DEFAULT = "DejaVu Sans"


class Lettering:
    def __init__(self, substitute: bool) -> None:
        self.families = [_DEFAULT]
        self._substitute = substitute
        self._stand_ins: dict[str, str] = {}

    def drawable(self, text: str) -> str:
        needed = {_family_with(character) for character in text if not character.isspace()}
        self.families += sorted(family for family in needed if family and family not in self.families)
        if None in needed and self._substitute:
            return self._stand_ins.setdefault(text, f"[{len(self._stand_ins) + 1}]")
        return text

    @property
    def key(self) -> str:
        return "; ".join(f"{stand_in} is {text}" for text, stand_in in self._stand_ins.items())


def _family_with(character: str) -> str | None:
    installed = _installed()
    # Last Resort draws a placeholder for everything; the TeX fonts map code points to other symbols.
    usable = (name for name in sorted(installed) if not name.startswith(("Last Resort", "cm", "STIX")))
    return next((name for name in (_DEFAULT, *usable) if ord(character) in _code_points(installed[name])), None)


@cache
def _installed() -> dict[str, str]:
    """The file of each family's regular face."""
    fonts = font_manager.fontManager.ttflist
    return {font.name: font.fname for font in fonts if font.style == "normal" and font.weight in (400, "normal")}


@cache
def _code_points(path: str) -> frozenset[int]:
    return frozenset(font_manager.get_font(path).get_charmap())

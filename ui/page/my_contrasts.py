"""The contrasts that a visitor has built. They follow their groups through renaming and reordering."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from hfc_core.analysis.planned import MOST_CONTRASTS
from hfc_core.analysis.weights import PRESETS, UserContrast, from_sides, parse_contrast
from hfc_core.messages import InputError, Note

from ..document.voice import brief
from .controls import Form, as_whole_number
from .names import Names
from .source import Data
from .visit import Scoped


class MyContrasts:
    def __init__(self, data: Data) -> None:
        self._data = data
        self._held: Scoped[tuple[UserContrast, ...]] = Scoped(data.which_groups, ())
        """By label as read. One with no name of its own is named by its sides when shown."""
        self.answer: Scoped[Note | InputError | None] = Scoped(data.dataset, None)
        """To the last attempt to add one."""

    def labels(self) -> tuple[str, ...]:
        return self._data.dataset().groups.labels

    def current(self) -> list[tuple[UserContrast, bool]]:
        """Each under its groups' present names, and whether those groups are all still there and apart."""
        names, result = Names(self._data.dataset()).current, []
        for held in self._held():
            weights = {names.get(label, label): weight for label, weight in held.weights.items()}
            high, low = ([label for label, w in weights.items() if sign * w > 0] for sign in (1, -1))
            fits = len(weights) == len(held.weights) and all(label in names for label in held.weights)
            result.append((UserContrast(held.name or brief(high, low), weights), fits))
        return result

    def add_sides(self, value: object) -> None:
        form = Form(value)
        self._add(lambda: [replace(from_sides(form.every("first"), form.every("second"), self.labels()), name="")])

    def add_typed(self, value: object) -> None:
        text = Form(value).one("weights").strip()

        def parsed() -> list[UserContrast]:
            contrast = parse_contrast(text, self.labels())
            return [replace(contrast, name="") if contrast.name == text else contrast]

        self._add(parsed)

    def add_preset(self, key: object) -> None:
        if isinstance(key, str) and key in PRESETS:
            preset, trend = PRESETS[key][1](self.labels()), key == "polynomial"
            contrasts = preset.contrasts if trend else [replace(contrast, name="") for contrast in preset.contrasts]
            self._add(lambda: contrasts, Note(preset.note, caution=trend))

    def _add(self, make: Callable[[], Iterable[UserContrast]], note: Note | None = None) -> None:
        as_read, held = Names(self._data.dataset()).as_read, self._held()
        try:
            made = [replace(c, weights={as_read[name]: w for name, w in c.weights.items() if w}) for c in make()]
            # A contrast listed twice would be adjusted for twice.
            new = [contrast for contrast in made if all(contrast.weights != old.weights for old in held)]
            if len(held) + len(new) > MOST_CONTRASTS:
                raise InputError(f"At most {MOST_CONTRASTS} contrasts can be tested together. Remove some first.")
        except InputError as refusal:
            self.answer.set(refusal)
        else:
            self._held.set((*held, *new))
            self.answer.set(note if new else Note("That is already in the list."))

    def remove(self, which: object) -> None:
        place = None if which == "all" else as_whole_number(which, "The contrast's number")
        self._held.set(tuple(c for index, c in enumerate(self._held()) if place is not None and index != place))
        self.answer.set(None)

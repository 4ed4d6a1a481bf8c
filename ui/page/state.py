"""A visitor's whole analysis: one source and one spec. Every control shows the spec, and changes it through here."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, cast

from shiny import reactive

from hfc_core.analysis.settings import Settings
from hfc_core.messages import InputError
from hfc_core.presentation import Presentation
from hfc_core.rows import Dataset, GroupOptions
from hfc_core.spec import OPTIONS, PARTS, Spec
from hfc_core.table import ReadOptions

from ..bundled import EXAMPLES
from ..sources import Loaded, Source, load
from .analyses import Analyses
from .background import Waiting
from .controls import UNREADABLE
from .effort import Job, slow_to_read
from .following import fitted, followed, for_other_data, for_other_outcome
from .judging import load_and_judge
from .origins import Origin
from .visit import Visit

MOST_ROWS = 1_000
MOST_RESAMPLES = 1_000


@dataclass(frozen=True)
class Unavailable:
    """Data that are still arriving, or that were refused unread."""

    name: str
    refusal: str = ""
    waiting: str = ""


class Data:
    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self.state: reactive.Value[Source | Unavailable] = reactive.value(Unavailable(""))
        self.origin: Origin | None = None
        """How the page's record names the source. It changes with `state`."""
        # A value for each part, so that a change of α does not read the file again.
        self._parts: dict[str, reactive.Value[Any]] = {part: reactive.value(kind()) for part, kind in PARTS.items()}
        self._ahead: tuple[Source, Loaded] | None = None
        self.read = visit.work.calc(self._reading)
        """Unlike `loaded`, it does not change with the outcome on show."""
        self._overview = visit.keep("overview", {}, _checked_overview)
        self.analyses = Analyses(visit.work, self.loaded, self.settings)

    def loaded(self) -> Loaded:
        """Of several outcomes, the one selected, or else the first that can be analysed."""
        read = self.read()
        return read.showing(self._overview().get("outcome", "")) if read.several else read

    def example(self) -> str:
        """The name of the example on show if none of its choices has been changed, or else nothing."""
        state = self.state()
        if not (isinstance(state, Source) and state.credit):
            return ""
        return state.name if self.spec() == Spec(grouping=EXAMPLES[state.name].grouping) else ""

    def show_outcome(self, name: str) -> None:
        self._hold(for_other_outcome(self.spec()))
        self._overview.set(_checked_overview({"outcome": name}))

    def spec(self) -> Spec:
        """What the visitor chose. Guesses are not in it: `loaded().columns` has those."""
        return Spec(**{part: value() for part, value in self._parts.items()})

    def reading(self) -> ReadOptions:
        return cast(ReadOptions, self._parts["reading"]())

    def grouping(self) -> GroupOptions:
        return cast(GroupOptions, self._parts["grouping"]())

    def presentation(self) -> Presentation:
        return cast(Presentation, self._parts["presentation"]())

    def settings(self, dataset: Dataset | None = None) -> Settings:
        """The spec's settings, as far as they fit the groups. The test is named, so that every tab follows it."""
        return fitted(_with_test(self._parts["settings"]()), (dataset or self.dataset()).groups.labels)

    def reset(self, *parts: str, **keywords: Any) -> None:
        """Restores the defaults in these parts of the spec, but for the options given."""
        self.change(**dict.fromkeys(self.spec().keywords(*parts)) | keywords)

    def source(self) -> Source:
        current = self.state()
        if isinstance(current, Source):
            return replace(current, reading=self.reading(), grouping=self.grouping())
        if current.refusal:
            raise InputError(current.refusal)
        raise Waiting(current.waiting)

    def dataset(self) -> Dataset:
        return self.loaded().dataset

    def change(self, **keywords: Any) -> None:
        """Sets options as `Spec.changed` does. Choices that name groups follow a renaming, and go with their column."""
        if unknown := [name for name in keywords if name not in OPTIONS]:
            raise InputError(f"There is no option “{unknown[0][:60]}”. Reload the page.")
        before = self.spec()
        try:
            after = before.changed(**keywords)
        except (TypeError, OverflowError):
            raise InputError("An option was given the wrong kind of value. Reload the page.") from None
        self._hold(followed(before, after, keywords, self._last_read()))

    def begin(self, source: Source | Unavailable, origin: Origin | None, spec: Spec | None = None) -> None:
        """Turns to other data. Without a spec of their own, they inherit the choices that suit any data."""
        self._hold(for_other_data(self.spec()) if spec is None else spec)
        self._visit.source_number.set(self._visit.source_number() + 1)
        self.origin = origin
        self.state.set(source)

    def _hold(self, spec: Spec) -> None:
        _require_within_limits(spec)
        if self._overview() and not spec.grouping.each_outcome:
            self._overview.set({})  # Or a link to an example would name a column of the upload before it.
        for part, value in self._parts.items():
            if value() != getattr(spec, part):
                value.set(getattr(spec, part))

    def _last_read(self) -> Loaded | None:
        try:
            return self.loaded()
        except Exception:
            return None

    def _reading(self) -> Job[Loaded]:
        source, common = self.source(), self._visit.common
        if source.credit and (source.reading, source.grouping) == (ReadOptions(), EXAMPLES[source.name].grouping):
            key = source.name, "loaded"
            common[key] = loaded = common.get(key) or load(source, self._visit.settings.limits)
            return Job(lambda: loaded, slow=False)
        ahead, self._ahead = self._ahead, None
        if ahead and ahead[0] == source:
            return Job(lambda: ahead[1], slow=False)
        if not slow_to_read(source):
            return Job(partial(load, source, self._visit.settings.limits), slow=False)
        with reactive.isolate():
            return Job(self._in_a_worker(source, self.spec()), slow=True, waiting=f"Reading {source.name}…")

    async def read_ahead(self, source: Source, spec: Spec | None) -> None:
        """Has a worker read a small file that `begin` will soon be given, with this spec."""
        with suppress(Exception), reactive.isolate():  # It is then read again, and the failure shown in its place.
            spec = spec or for_other_data(self.spec())
            source = replace(source, reading=spec.reading, grouping=spec.grouping)
            if not slow_to_read(source):
                self._ahead = source, await self._visit.work.in_turn(self._in_a_worker(source, spec), quick=True)

    def _in_a_worker(self, source: Source, spec: Spec) -> Callable[[], Loaded]:
        choices = _with_test(spec.settings), spec.presentation, self._visit.is_narrow()
        return partial(load_and_judge, source, self._visit.settings.limits, *choices)


def _with_test(settings: Settings) -> Settings:
    return replace(settings, test=settings.chosen_test)


def _checked_overview(stored: object) -> dict[str, Any]:
    if not (isinstance(stored, dict) and isinstance(outcome := stored.get("outcome", ""), str)):
        raise InputError(UNREADABLE)
    return {"outcome": outcome.encode(errors="replace").decode()} if outcome else {}


def _require_within_limits(spec: Spec) -> None:
    if spec.settings.top > MOST_ROWS:
        raise InputError(f"A list on the page holds from 1 to {MOST_ROWS:,} rows. Longer ones can be downloaded.")
    if spec.settings.resamples > MOST_RESAMPLES:
        raise InputError(f"The page resamples at most {MOST_RESAMPLES:,} times. The hfc command can do more.")
    try:
        json.dumps(spec.to_dict(), allow_nan=False, ensure_ascii=False).encode()
    except (ValueError, OverflowError):
        raise InputError("An option must be ordinary text or a finite number.") from None

"""What the panels of one visitor's page share."""

from collections.abc import Callable
from functools import partial
from typing import Any, Generic, TypeVar

from shiny import Session, reactive, ui

from hfc_core.messages import InputError

from ..document.model import Figure, TableBlock
from ..server.host import Host
from ..server.shiny_internals import Outbox
from ..server.uploads import VisitFiles
from .background import Background

T = TypeVar("T")


class Visit:
    def __init__(self, host: Host, session: Session, restored: dict[str, Any]) -> None:
        self.settings = host.settings
        self.session = session
        self.common = host.common
        self.capacity, self.workers_are_sooner = host.capacity, host.workers_are_sooner
        self.work = Background(host.analysis_workers)
        """It also stands for the visitor in the pool's queue and in `capacity`."""
        self.capacity.enter()
        session.on_ended(partial(self.capacity.leave, self.work))
        if not self.settings.stock_shiny:
            session.on_ended(Outbox(session).close)
        self.files = VisitFiles(host.uploads)
        self.simulations = Background(host.simulation_workers)
        self.source_number = reactive.value(0)
        """Counts the data sources so far. Whatever was shown for an earlier one must go."""
        self.shown: dict[str, tuple[TableBlock | Figure, ...]] = {}
        """Each view's tables and figures, for their download buttons."""
        self.addresses: dict[str, str] = {}
        """Where each download is to be had."""
        self.restored = restored
        """The record that came from a link or from the tab's own storage. Anyone may have written it."""
        self.kept: dict[str, reactive.Value[dict[str, Any]]] = {}
        session.on_ended(self._end)
        session.on_ended(host.free_memory_soon)

    def keep(
        self, page: str, default: dict[str, Any], check: Callable[[object], dict[str, Any]]
    ) -> reactive.Value[dict[str, Any]]:
        """A page's state, which goes into its links and survives a reload. `check` may raise `InputError`."""
        state = default
        try:
            state = check(self.restored[page]) if page in self.restored else default
        except InputError as refusal:
            del self.restored[page]
            message = f"The settings of {page.capitalize()} could not be restored, so it shows its defaults. {refusal}"
            ui.notification_show(message, type="error", duration=None, session=self.session)
        self.kept[page] = reactive.value(state)
        return self.kept[page]

    def is_narrow(self) -> bool:
        """Whether the window is small enough that a figure may need its layout for a phone."""
        inputs = self.session.input
        return "narrow" in inputs and inputs.narrow() is True

    def _end(self) -> None:
        self.work.close()
        self.simulations.close()
        self.files.close()
        self.shown.clear()


class Scoped(Generic[T]):
    """A reactive value that falls back to its default whenever `scope` changes."""

    def __init__(self, scope: Callable[[], object], default: T) -> None:
        self._scope, self._default = scope, default
        self._held: reactive.Value[tuple[object, T] | None] = reactive.value(None)

    def __call__(self) -> T:
        held = self._held()
        return held[1] if held and held[0] == self._scope() else self._default

    def set(self, value: T) -> None:
        self._held.set((self._scope(), value))

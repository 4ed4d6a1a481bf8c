"""Uploads as they arrive: a data file, a saved analysis, or the file that a restored tab sends again."""

import asyncio
from functools import partial
from typing import Any, NoReturn

from shiny import reactive, ui
from shiny.types import SafeException

from hfc_core.messages import InputError
from hfc_core.spec import Spec

from ..saved.archive import Saved, is_saved, open_saved
from ..server.capacity import BUSY
from ..server.failures import explained
from ..server.shiny_internals import take_over_uploads
from ..server.uploads import Upload
from ..sources import Source
from .background import react
from .controls import as_text, as_whole_number
from .origins import Origin
from .state import Data, Unavailable
from .visit import Visit

_LONGEST_NAME = 150
_MOST_BYTES_UNANNOUNCED = 200_000
"""So small a file arrives in a moment, and saying so would draw every view twice."""
_MOST_SILENT_SECONDS = 30
"""Shiny Server drops a connection that is silent for 45."""


class Receiver:
    def __init__(self, visit: Visit, data: Data) -> None:
        self._visit, self._data = visit, data
        self._awaited: Origin | None = None
        self._resumed = False
        self._arriving: Origin | None = None
        take_over_uploads(visit.session, self._announce, self._finish)

    def await_again(self, file: Any, spec: Spec) -> None:
        """The server has forgotten the file. When the same one comes, it gets these choices back."""
        self._awaited = _origin(file)
        name = self._awaited["upload"]["name"]
        self._data.begin(Unavailable(name, waiting=f"Restoring {name}…"), self._awaited, spec)

    def ask_again(self, _: object) -> None:
        if self._awaited and self._data.origin is self._awaited:
            name = self._awaited["upload"]["name"]
            request = f"This browser could not keep “{name}”. Upload it again, and your choices will be as they were."
            self._data.begin(Unavailable(name, request), self._awaited, self._data.spec())

    def _announce(self, file: Any) -> str:
        origin = _origin(file)
        name, size = origin["upload"]["name"], origin["upload"]["size"]
        self._resumed = self._data.origin is self._awaited and origin == self._awaited
        if size <= self._visit.settings.limits.file_bytes:
            self._take_room(name, size)
        if size > _MOST_BYTES_UNANNOUNCED:
            self._visit.files.discard_uploads()
            self._wait(name, f"Uploading {name}… If the bar under the file's name turns red, choose the file again.")
        try:
            upload = self._visit.files.expect(name, size, self._read_ahead)
        except InputError as refusal:
            self._data.begin(Unavailable(name, str(refusal)), None)
            raise SafeException(str(refusal)) from None
        self._arriving = origin
        return upload.ticket

    def _wait(self, name: str, message: str) -> None:
        """Meanwhile the tab keeps the work that it had."""
        self._data.begin(Unavailable(name, waiting=message), self._awaited if self._resumed else None, self._spec())

    def _spec(self) -> Spec | None:
        return self._data.spec() if self._resumed else None

    def _take_room(self, name: str, size: int) -> None:
        capacity, visitor = self._visit.capacity, self._visit.work
        if not capacity.has_room_for_file(visitor, size, self._resumed):
            self._turn_away(name)
        capacity.take_file(visitor, size)

    def _turn_away(self, name: str) -> NoReturn:
        """Whatever is open stays open."""
        if self._resumed:
            self._data.begin(Unavailable(name, BUSY), self._awaited, self._data.spec())
        ui.notification_show(BUSY, type="error", duration=None, id="busy", session=self._visit.session)
        raise SafeException(BUSY)

    async def _read_ahead(self, upload: Upload) -> None:
        """In a rush a worker reads even a small file. Doing so before the upload ends draws every view only once."""
        if self._visit.workers_are_sooner():
            with reactive.isolate():
                source, spec = Source(upload.name, upload.path), self._spec()
            reading = self._visit.work.start(self._data.read_ahead(source, spec))
            await asyncio.wait([reading], timeout=_MOST_SILENT_SECONDS)
            reading.cancel()

    def _finish(self, ticket: object) -> None:
        upload = self._visit.files.take(ticket)
        if upload and is_saved(upload.name):
            self._wait(upload.name, f"Opening {upload.name}…")
            self._visit.work.start(self._open(upload, self._arriving, self._spec()))
        elif upload:
            self._data.begin(Source(upload.name, upload.path), self._arriving, self._spec())

    async def _open(self, upload: Upload, origin: Origin | None, spec: Spec | None) -> None:
        """`spec` holds the choices made since the file was first opened, if it was."""
        opened: Saved | Exception
        try:
            opened = await self._visit.work.in_turn(partial(open_saved, upload.path, self._visit.settings.limits))
        except Exception as error:
            opened = error

        def show() -> None:
            if upload.discarded:
                return
            try:
                if isinstance(opened, Exception):
                    raise opened
                self._data.begin(opened.source, origin, spec or opened.spec)
            except Exception as error:
                self._data.begin(Unavailable(upload.name, str(explained(error))), None)

        await react(show)


def _origin(file: Any) -> Origin:
    if not isinstance(file, dict):
        raise InputError("Choose the file again.")
    name, size = as_text(file.get("name")), as_whole_number(file.get("size"), "A file's size")
    return {"upload": {"name": name[-_LONGEST_NAME:], "size": size}}

"""Receives uploads over Shiny's protocol, in place of Shiny's own handler.

Shiny's has no size limit, keeps replaced files, and reports a path through an input that the browser can also set.
Here the server alone chooses the path, and no input's value ever names a file.
"""

import secrets
import shutil
import tempfile
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from hfc_core.limits import MEGABYTE
from hfc_core.messages import InputError


@dataclass(eq=False)
class Upload:
    ticket: str
    name: str
    size: int
    path: Path
    on_arrival: Callable[["Upload"], Awaitable[None]]
    """The browser's progress bar runs until this is done."""
    complete: bool = False
    discarded: bool = False


class UploadDesk:
    """One for the process: knows which uploads have been announced and not yet sent."""

    def __init__(self, most_bytes: int) -> None:
        self.most_bytes = most_bytes
        self.expected: dict[str, Upload] = {}
        self.under_way: set[Upload] = set()
        """Announced, and not yet taken up by the page. Many at once mean that the page has fallen behind."""
        self.route = Route("/session/{visit}/upload/{ticket}", self._receive, methods=["POST"])

    async def _receive(self, request: Request) -> Response:
        upload = self.expected.pop(request.path_params["ticket"], None)
        if upload is None:
            return PlainTextResponse("Choose the file again.", 400)
        try:
            upload.complete = await _save(request, upload)
        except (ClientDisconnect, OSError):
            upload.complete = False
        if upload.complete:
            await upload.on_arrival(upload)
            return PlainTextResponse("OK")
        upload.path.unlink(missing_ok=True)
        return PlainTextResponse("The upload failed.", 400)


async def _save(request: Request, upload: Upload) -> bool:
    """Accepts the announced size and nothing else, so the limit holds whatever is sent."""
    if request.headers.get("content-length", str(upload.size)) != str(upload.size):
        return False
    received = 0
    with upload.path.open("xb") as file:
        async for chunk in request.stream():
            received += len(chunk)
            if received > upload.size or upload.discarded:
                return False
            file.write(chunk)
    return received == upload.size


class VisitFiles:
    """One visitor's folder. It holds the upload in use and one that is arriving, and goes when they leave."""

    def __init__(self, desk: UploadDesk) -> None:
        self._desk = desk
        self._folder: Path | None = None
        self._arriving: Upload | None = None
        self._in_use: Upload | None = None

    def new_path(self) -> Path:
        self._folder = self._folder or Path(tempfile.mkdtemp(prefix="hfc-"))
        return self._folder / secrets.token_hex(8)

    def expect(self, name: str, size: int, on_arrival: Callable[[Upload], Awaitable[None]]) -> Upload:
        if size > self._desk.most_bytes:
            raise InputError(
                f"The file is {size / MEGABYTE:,.1f} MB, over the limit of {self._desk.most_bytes // MEGABYTE} MB. "
                "Save a copy with only the group and outcome columns."
            )
        self._discard(self._arriving)
        self._arriving = Upload(secrets.token_hex(16), name, size, self.new_path(), on_arrival)
        self._desk.expected[self._arriving.ticket] = self._arriving
        self._desk.under_way.add(self._arriving)
        return self._arriving

    def take(self, ticket: object) -> Upload | None:
        """The upload that has arrived whole under this ticket, if any. It replaces the one in use."""
        upload = self._arriving
        if not (upload and upload.ticket == ticket and upload.complete):
            return None
        self._desk.under_way.discard(upload)
        self._discard(self._in_use)
        self._arriving, self._in_use = None, upload
        return upload

    def discard_uploads(self) -> None:
        self._discard(self._arriving)
        self._discard(self._in_use)
        self._arriving = self._in_use = None

    def _discard(self, upload: Upload | None) -> None:
        if upload:
            upload.discarded = True
            self._desk.under_way.discard(upload)
            self._desk.expected.pop(upload.ticket, None)
            # Windows holds a file that a worker is reading; it goes with the folder.
            with suppress(PermissionError):
                upload.path.unlink(missing_ok=True)

    def close(self) -> None:
        self.discard_uploads()
        if self._folder:
            shutil.rmtree(self._folder, ignore_errors=True)

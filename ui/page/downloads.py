"""Files that a visitor saves. A failure answers with a message for the page, never with a broken file."""

import zipfile
from collections.abc import Awaitable, Callable, Iterable
from functools import partial
from pathlib import Path
from urllib.parse import quote

from starlette.background import BackgroundTask
from starlette.requests import Request
from starlette.responses import FileResponse, PlainTextResponse, Response

from hfc_core.messages import InputError

from ..render import delimited
from ..server.failures import explained
from .background import Waiting
from .visit import Visit

Producer = Callable[[Request], Awaitable[tuple[str, bytes | Path]]]
_MOST_ROWS_UNZIPPED = 100_000


def offer(visit: Visit, route: str, produce: Producer) -> None:
    """Answers the buttons with `data-download="route"`."""

    async def respond(request: Request) -> Response:
        try:
            name, content = await produce(request)
        except Waiting:
            return PlainTextResponse("The result is still being computed. Try again in a moment.", 422)
        except Exception as error:
            return PlainTextResponse(str(explained(error)), 422)
        headers = {"x-file-name": quote(name), "content-disposition": "attachment", "cache-control": "no-store"}
        if isinstance(content, bytes):
            return Response(content, headers=headers, media_type="application/octet-stream")
        return FileResponse(content, headers=headers, background=BackgroundTask(content.unlink, missing_ok=True))

    # Shiny awaits a coroutine handler, though its annotation does not say so.
    visit.session.dynamic_route(route, respond)  # type: ignore[arg-type]


def offer_tables(visit: Visit) -> None:
    async def table(request: Request) -> tuple[str, bytes]:
        key = request.query_params.get("key", "")
        for shown in visit.tables.values():
            if key in shown:
                return f"{key}.csv", delimited.render(shown[key])
        raise InputError("That table is being updated. Try again in a moment.")

    offer(visit, "table", table)


async def long_csv(visit: Visit, name: str, rows: int, pieces: Callable[[], Iterable[bytes]]) -> tuple[str, Path]:
    """Written by a worker, straight to disk, and zipped when long."""
    path, zipped = visit.files.new_path(), rows > _MOST_ROWS_UNZIPPED
    await visit.work.run(partial(_write, pieces, path, name if zipped else None))
    return f"{name}.zip" if zipped else name, path


def _write(pieces: Callable[[], Iterable[bytes]], path: Path, member: str | None) -> None:
    if member is None:
        path.write_bytes(b"".join(pieces()))
        return
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open(member, "w") as file,
    ):
        file.writelines(pieces())

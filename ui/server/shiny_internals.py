"""The changes to Shiny that a class needs, and that it has no setting for.

They reach into its private parts, so pyproject.toml holds it to one minor version. tests/hosting checks each.
"""

import asyncio
from functools import cache
from importlib import import_module
from typing import Any

from shiny import Session, reactive
from shiny.session._session import AppSession

_MOST_UNSENT_CHARACTERS = 32_000_000


@cache
def lighten_shiny() -> None:
    _skip_tracing()
    _skip_empty_flushes()


def _skip_tracing() -> None:
    """To label traces, Shiny parses the source of each reactive it makes, and retries an import each time one runs."""
    for name in ("shiny.reactive._reactives", "shiny.session._session"):
        vars(import_module(name))["extract_source_ref"] = lambda _: {}
    for name in ("shiny.reactive._reactives", "shiny.otel._span_wrappers"):
        vars(import_module(name))["is_otel_tracing_enabled"] = lambda: False
    reactive.Value._try_infer_name = lambda _: None  # type: ignore[method-assign, assignment]


def _skip_empty_flushes() -> None:
    """Shiny answers anyone's message with a message to everyone, so a class would cost the square of its size."""
    flush = AppSession._flush

    async def flush_if_needed(self: AppSession) -> None:
        due = self._outbound_message_queues
        callbacks = self._flush_callbacks.count() or self._flushed_callbacks.count()
        if due.values or due.errors or due.input_messages or callbacks:
            await flush(self)

    AppSession._flush = flush_if_needed  # type: ignore[method-assign]


class Outbox:
    """Queues one visitor's messages.

    Shiny sends while it holds the lock that all visitors share. Without a queue, one browser that stops reading, such
    as a laptop with its lid shut, would stop everyone.
    """

    def __init__(self, session: Session) -> None:
        self._connection: Any = vars(session)["_conn"]
        self._send, self._connection.send = self._connection.send, self._put
        self._queue: asyncio.Queue[str] = asyncio.Queue()
        self._unsent = 0
        self._sender = asyncio.create_task(self._deliver())

    async def _put(self, message: str) -> None:
        if self._unsent > _MOST_UNSENT_CHARACTERS:
            # Shiny then ends the visit instead of taking its next message.
            self._connection._closed = True
        else:
            self._unsent += len(message)
            self._queue.put_nowait(message)

    async def _deliver(self) -> None:
        while True:
            message = await self._queue.get()
            await self._send(message)
            self._unsent -= len(message)

    def close(self) -> None:
        self._sender.cancel()

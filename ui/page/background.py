"""Reactive results that are computed at once when quick, and in a worker process when slow."""

import asyncio
from collections.abc import Callable, Coroutine
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

from shiny import reactive

from ..server.failures import explained
from ..server.workers import WorkerPool

T = TypeVar("T")


class Waiting(Exception):
    """The result is not there yet. The message says what is going on."""


@dataclass(frozen=True, eq=False)
class Job(Generic[T]):
    run: Callable[[], T]
    slow: bool
    waiting: str = "Computing…"


class Background:
    """One visitor's work. They hold one worker at a time, so that nobody can take them all."""

    def __init__(self, pool: WorkerPool) -> None:
        self._pool = pool
        self._turn = asyncio.Lock()
        self._tasks: set[asyncio.Task[Any]] = set()
        self._attempt = reactive.value(0)

    async def run(self, job: Callable[[], T]) -> T:
        await self._turn.acquire()
        running = self.start(self._pool.run(job))
        running.add_done_callback(self._end_turn)
        return await asyncio.shield(running)

    def _end_turn(self, finished: asyncio.Task[Any]) -> None:
        self._turn.release()
        if not finished.cancelled():
            finished.exception()  # Marks it as seen: asyncio would log an abandoned job's message.

    def start(self, work: Coroutine[Any, Any, T]) -> asyncio.Task[T]:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task

    def retry(self) -> None:
        self._attempt.set(self._attempt() + 1)

    def close(self) -> None:
        for task in self._tasks:
            task.cancel()

    def calc(self, plan: Callable[[], Job[T]]) -> Callable[[], T]:
        """Like `reactive.calc`, and as lazy. A newer job cancels an older one, whose result is never shown."""
        finished: reactive.Value[tuple[Job[T], T | Exception] | None] = reactive.value(None)

        async def finish(job: Job[T]) -> None:
            try:
                outcome: T | Exception = await self.run(job.run)
            except Exception as error:
                outcome = explained(error)
            await publish(finished, (job, outcome))

        @reactive.calc
        def started() -> Job[T]:
            self._attempt()
            job = plan()
            if job.slow:
                task = self.start(finish(job))
                reactive.get_current_context().on_invalidate(partial(_cancel, task))
            return job

        @reactive.calc
        def result() -> T:
            job = started()
            if not job.slow:
                return job.run()
            latest = finished()
            if latest is None or latest[0] is not job:
                raise Waiting(job.waiting)
            if isinstance(latest[1], Exception):
                raise latest[1]
            return latest[1]

        return result


def _cancel(task: asyncio.Task[None]) -> None:
    task.cancel()


async def publish(target: reactive.Value[T], value: T) -> None:
    """Sets a value from outside the reactive cycle. Shielded, since a cancelled flush would drop others' updates."""

    async def set_and_flush() -> None:
        async with reactive.lock():
            target.set(value)
            await reactive.flush()

    await asyncio.shield(set_and_flush())

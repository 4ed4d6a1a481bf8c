"""Reactive results that are computed at once when quick, and in a worker process when slow."""

import asyncio
from collections.abc import Callable, Coroutine
from functools import partial
from typing import Any, TypeVar

from shiny import reactive

from ..server.failures import explained
from ..server.shiny_internals import on_invalidate
from ..server.workers import WorkerPool
from .effort import Job

T = TypeVar("T")


class Waiting(Exception):
    """The result is not there yet. The message says what is going on."""


class Background:
    """One visitor's work. They hold one worker at a time, so that nobody can take them all."""

    def __init__(self, pool: WorkerPool) -> None:
        self._pool = pool
        self._turn = asyncio.Lock()
        self._tasks: set[asyncio.Task[Any]] = set()
        self._attempt = reactive.value(0)

    async def in_turn(self, job: Callable[[], T], quick: bool = False) -> T:
        """For work that was given to `start`."""
        async with self._turn:
            return await self._pool.run(job, self, quick)

    def place_in_queue(self) -> int:
        return self._pool.place_of(self)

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
        arrival: reactive.Value[object] = reactive.value(None)

        async def finish(job: Job[T], outcome: list[T | Exception]) -> None:
            try:
                outcome.append(await self.in_turn(job.run))
            except Exception as error:
                outcome.append(explained(error))
            await publish(arrival, object())

        @reactive.calc
        def started() -> tuple[Job[T], list[T | Exception]]:
            """Each job has its own place for its outcome, which is freed with it."""
            self._attempt()
            job, outcome = plan(), list[T | Exception]()
            if job.slow:
                task = self.start(finish(job, outcome))
                on_invalidate(partial(_cancel, task))
            return job, outcome

        @reactive.calc
        def result() -> T:
            job, outcome = started()
            if not job.slow:
                return job.run()
            if not outcome:
                arrival()
                raise Waiting(job.waiting)
            if isinstance(outcome[0], Exception):
                raise outcome[0]
            return outcome[0]

        return result


def _cancel(task: asyncio.Task[None]) -> None:
    task.cancel()


async def publish(target: reactive.Value[T], value: T) -> None:
    await react(partial(target.set, value))


async def react(change: Callable[[], object]) -> None:
    """Changes values from outside the reactive cycle.

    Cancelled while it waits for the lock, it changes nothing. Once begun, the flush runs on, since it serves everyone.
    """
    lock = reactive.lock()
    await lock.acquire()
    flush = asyncio.create_task(reactive.flush())
    flush.add_done_callback(lambda _: lock.release())
    with reactive.isolate():
        change()
    await asyncio.shield(flush)

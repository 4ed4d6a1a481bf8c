"""Worker processes for slow work. Shiny renders under one lock, so slow work in its process stalls every visitor.

Each worker has its own pipe. In a ProcessPoolExecutor one death would fail every visitor's job, and a job could not
be stopped at a time limit.
"""

import asyncio
import contextlib
import importlib
import multiprocessing
import os
import signal
import sys
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.connection import Connection
from typing import Any, TypeVar, cast

from .failures import WorkError, explained

T = TypeVar("T")

_DIED = "The computation stopped unexpectedly, perhaps for lack of memory. Try again, or with less data."


class WorkerPool:
    def __init__(self, size: int, job_seconds: float, preload: str, niceness: int) -> None:
        self._workers = [_Worker(preload, niceness) for _ in range(size)]
        self._idle = list(self._workers)
        self._threads = ThreadPoolExecutor(size, thread_name_prefix="hfc-worker")
        self._job_seconds = job_seconds

    def warm_up(self) -> None:
        """Starts one process now, so that the first job does not wait for its imports. The rest start on demand."""
        self._workers[-1].start()

    async def run(self, job: Callable[[], T]) -> T:
        """Cancelling drops a job that still waits; one that has started runs on, and its result is discarded."""
        return await asyncio.wrap_future(self._threads.submit(self._on_idle_worker, job))

    def _on_idle_worker(self, job: Callable[[], T]) -> T:
        worker = self._idle.pop()
        try:
            return worker.run(job, self._job_seconds)
        finally:
            self._idle.append(worker)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._workers:
            worker.stop()


class _Worker:
    def __init__(self, preload: str, niceness: int) -> None:
        self._arguments = (preload, niceness)
        self._running: tuple[multiprocessing.process.BaseProcess, Any] | None = None

    def start(self) -> Any:
        if self._running is None or not self._running[0].is_alive():
            context = multiprocessing.get_context("spawn")
            ours, theirs = context.Pipe()
            process = context.Process(target=_serve, args=(theirs, *self._arguments), daemon=True)
            process.start()
            theirs.close()
            self._running = process, ours
        return self._running[1]

    def stop(self) -> None:
        running, self._running = self._running, None
        if running:
            running[0].kill()
            running[0].join()

    def run(self, job: Callable[[], T], seconds: float) -> T:
        try:
            pipe = self.start()
            pipe.send(job)
            if not pipe.poll(seconds):
                self.stop()
                raise WorkError(f"The computation was stopped at this server's limit of {seconds:g} seconds.")
            result, error = pipe.recv()
        except (EOFError, OSError):
            self.stop()
            raise WorkError(_DIED) from None
        if error:
            raise error
        return cast(T, result)


def _serve(pipe: Connection, preload: str, niceness: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # A library's warning may quote the data.
    warnings.simplefilter("ignore")
    if sys.platform != "win32":
        os.nice(niceness)
    importlib.import_module(preload)
    with contextlib.suppress(EOFError, OSError):
        while True:
            pipe.send(_outcome(pipe.recv()))


def _outcome(job: Callable[[], object]) -> tuple[object, Exception | None]:
    try:
        return job(), None
    except Exception as error:
        return None, explained(error)

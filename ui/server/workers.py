"""Worker processes for slow work. Shiny renders under one lock, so slow work in its process stalls every visitor.

Each worker has its own pipes. In a ProcessPoolExecutor one death would fail every visitor's job, and a job could not
be stopped. `multiprocessing` would also run the host's main script again in each worker.
"""

import asyncio
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractAsyncContextManager, AsyncExitStack, contextmanager, nullcontext, suppress
from contextvars import Context
from typing import IO, Any, TypeVar, cast

from . import worker_main
from .capacity import BUSY
from .failures import WorkError, log_entry, logged
from .parcels import Parcel

T = TypeVar("T")

_DIED = "The computation stopped unexpectedly, perhaps for lack of memory. Try again, or with less data."
START_SECONDS = 60
_GRACE_SECONDS = 1.0
"""How long a job that nobody waits for may run on: about what it costs to replace its worker."""
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


class WorkerPool:
    """Use from the event loop only. Processes start on demand, one ahead of need.

    Large data reach the page's process only as answers, so `has_room` is asked about each before it is opened.
    A job waits for its owner's `room_to_work` before it takes a worker, which leaves that to others meanwhile.
    """

    def __init__(
        self,
        size: int,
        job_seconds: float,
        preload: Sequence[str],
        niceness: int,
        has_room: Callable[[int], bool] = lambda _: True,
        room_to_work: Callable[[object], AbstractAsyncContextManager[object]] = nullcontext,
        load_when_idle: Sequence[str] = (),
    ) -> None:
        self._has_room, self._room_to_work = has_room, room_to_work
        self._size, self._job_seconds = size, job_seconds
        self._arguments = str(niceness), " ".join(preload), " ".join(load_when_idle)
        self._places = asyncio.Semaphore(size)
        self._waiting: list[object] = []
        self._slow_jobs = 0
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()

    def warm_up(self, count: int = 1) -> None:
        """Has processes ready as far as there is room, so that the next jobs do not wait for their imports."""
        for worker in [worker for worker in self._idle if not worker.alive]:
            self._idle.remove(worker)
            worker.stop()
        while len(self._idle) < min(count, self._size - len(self._busy)):
            self._idle.append(_Worker(self._arguments, self._has_room))

    async def run(self, job: Callable[[], T], owner: object = None, quick: bool = False) -> T:
        """A `quick` job takes a few tens of milliseconds at most."""
        async with AsyncExitStack() as held:
            self._waiting.append(owner)
            try:
                await held.enter_async_context(self._room_to_work(owner))
                if not quick:
                    held.enter_context(self._counted_as_slow())
                await held.enter_async_context(self._places)
            finally:
                self._waiting.remove(owner)
            # A timer keeps its context until it is due, even if cancelled, and a visitor's context holds their data.
            return await asyncio.create_task(self._run_now(job), context=Context())

    @contextmanager
    def _counted_as_slow(self) -> Iterator[None]:
        self._slow_jobs += 1
        try:
            yield
        finally:
            self._slow_jobs -= 1

    @property
    def has_a_quick_lane(self) -> bool:
        """Whether the slow jobs, running or waiting, leave a worker for the quick ones."""
        return self._slow_jobs < self._size

    def place_of(self, owner: object) -> int:
        """In the queue, from 1; or 0 if no job of theirs is waiting."""
        return self._waiting.index(owner) + 1 if owner in self._waiting else 0

    async def _run_now(self, job: Callable[[], T]) -> T:
        self.warm_up()
        worker = self._idle.pop()
        self._busy.add(worker)
        try:
            self.warm_up()
            return await worker.run(job, self._job_seconds)
        finally:
            self._busy.remove(worker)
            self._idle.append(worker)

    def close(self) -> None:
        for worker in (*self._idle, *self._busy):
            worker.stop()


class _Worker:
    def __init__(self, arguments: Sequence[str], has_room: Callable[[int], bool]) -> None:
        self._has_room = has_room
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", worker_main.__name__, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(sys.path)},
        )
        self._jobs, self._answers = cast(IO[bytes], self._process.stdin), cast(IO[bytes], self._process.stdout)
        self._stopped = False
        # One thread does all the waiting on the pipes, in order. asyncio's own pipes fail under Windows' selector loop.
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="hfc-worker")
        self._started = self._thread.submit(self._await_start)

    @property
    def alive(self) -> bool:
        return not self._stopped and self._process.poll() is None

    def stop(self) -> None:
        if not self._stopped:
            self._stopped = True
            self._process.kill()
            self._thread.submit(self._clean_up)
            self._thread.shutdown(wait=False)

    async def run(self, job: Callable[[], T], seconds: float) -> T:
        started, _ = await asyncio.wait([asyncio.wrap_future(self._started)], timeout=START_SECONDS)
        if not started:
            self.stop()
            raise WorkError(
                f"The process that does the computing did not start within {START_SECONDS:g} seconds. Try again; "
                "if it keeps happening, the server is overloaded or cannot start Python processes."
            )
        answer = asyncio.wrap_future(self._thread.submit(self._exchange, job))
        try:
            await asyncio.wait([answer], timeout=seconds)
        except asyncio.CancelledError:
            await asyncio.wait([answer], timeout=_GRACE_SECONDS)
            raise
        finally:
            if not answer.done() or answer.result() is None:
                self.stop()
        if not answer.done():
            raise WorkError(f"The computation was stopped at this server's limit of {seconds:g} seconds.")
        result, failure = answer.result() or (None, WorkError(_DIED))
        if failure:
            # Logged only here, since an abandoned job may well fail: its upload has been deleted.
            raise logged(failure) if isinstance(failure, str) else failure
        return cast(T, result)

    def _await_start(self) -> None:
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            Parcel.received(self._answers)

    def _exchange(self, job: Callable[[], object]) -> tuple[Any, Exception | str | None] | None:
        """None if the process has died."""
        try:
            sent = Parcel.of(job)
            sent.send(self._jobs)
            answer = Parcel.received(self._answers)
            if not self._has_room(answer.size):
                return None, WorkError(BUSY)
            return cast(tuple[Any, Any], answer.opened(sent))
        except (EOFError, OSError, pickle.UnpicklingError):
            return None
        except Exception as error:
            return None, log_entry(error)

    def _clean_up(self) -> None:
        self._process.wait()
        self._answers.close()
        with suppress(OSError):
            self._jobs.close()

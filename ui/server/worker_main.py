"""A worker process: takes pickled jobs from standard input, and answers each on standard output.

The core is not imported at the top, so that the slow imports already run at the worker's low priority.
"""

import importlib
import os
import signal
import sys
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO

from .memory import collect_garbage_less_often, release_freed_memory, yield_when_memory_runs_out
from .parcels import Parcel

_PAUSE_SECONDS = 0.5


def _serve(niceness: str, preload: str, load_when_idle: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        os.nice(int(niceness))
    yield_when_memory_runs_out()
    jobs: SimpleQueue[Parcel] = SimpleQueue()
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    # On Windows, importing NumPy hangs while a thread is reading descriptor 0 (NumPy's bug 24290).
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    Thread(target=_listen, args=(requests, jobs), daemon=True).start()
    for name in preload.split():
        importlib.import_module(name)
    collect_garbage_less_often()
    # From here on, a warning or a native reader's last words could quote the data.
    os.dup2(nowhere, 2)
    Parcel.of("ready").send(answers)
    unloaded = load_when_idle.split()
    while True:
        _answer(_next(jobs, unloaded)).send(answers)


def _next(jobs: SimpleQueue[Parcel], unloaded: list[str]) -> Parcel:
    """Memory is given back only in a pause, since the next job of a rush would have to fetch it again."""
    try:
        return jobs.get(timeout=_PAUSE_SECONDS)
    except Empty:
        release_freed_memory()
        while unloaded and jobs.empty():
            importlib.import_module(unloaded.pop(0))
            collect_garbage_less_often()
        return jobs.get()


def _listen(pipe: IO[bytes], jobs: SimpleQueue[Parcel]) -> None:
    """The pipe closes however the server ends, and that ends this process, even in the middle of a job."""
    try:
        while True:
            jobs.put(Parcel.received(pipe))
    finally:
        os._exit(0)


def _answer(job: Parcel) -> Parcel:
    """The result, and with it None, a refusal, or the log entry for an unexpected error."""
    from hfc_core.messages import InputError

    from .failures import log_entry

    try:
        return Parcel.of((job.opened()(), None), job)
    except InputError as refusal:
        return Parcel.of((None, refusal))
    except BaseException as error:  # A panic in a Rust library is no Exception.
        return Parcel.of((None, log_entry(error)))


if __name__ == "__main__":
    _serve(*sys.argv[1:])

"""What all visitors share. It holds none of their data."""

import asyncio
from contextvars import Context
from importlib import import_module
from typing import Any

from threadpoolctl import threadpool_limits

from .capacity import Capacity
from .memory import collect_garbage_less_often, release_freed_memory
from .settings import HostSettings
from .shiny_internals import lighten_shiny
from .uploads import UploadDesk
from .workers import WorkerPool

_PACKAGE = __name__.partition(".")[0]
_COLLECT_AFTER_SECONDS = 10
_SHORT_QUEUE = 2
_CLASS = 10
_READERS = ("pandas", "chardet", "python_calamine")
"""The core imports these when it first needs them, which would hold up a class."""
_WRITERS = (f"{_PACKAGE}.exports", "docx", "matplotlib", "matplotlib.axes", f"{_PACKAGE}.render.word")
"""Loaded in steps, so that a job which arrives meanwhile waits for only one."""


class Host:
    def __init__(self, settings: HostSettings) -> None:
        if not settings.stock_shiny:
            lighten_shiny()
        self._collection_due = False
        self.settings = settings
        self.common: dict[tuple[str, str], Any] = {}
        """What has been computed for the examples as they ship, by example and part."""
        self.capacity = Capacity(settings.visitors, settings.memory_bytes, settings.limits.rows)
        self.uploads = UploadDesk(settings.limits.file_bytes)
        # The page outranks analyses for the processor, and analyses outrank simulations.
        self.analysis_workers = WorkerPool(
            settings.analysis_workers,
            settings.job_seconds,
            preload=(f"{_PACKAGE}.page.judging", *_READERS),
            niceness=5,
            has_room=self.capacity.has_room_for_answer,
            room_to_work=self.capacity.room_to_work,
            load_when_idle=_WRITERS,
        )
        self.simulation_workers = WorkerPool(
            settings.simulation_workers, settings.job_seconds, preload=["hfc_core.simulation"], niceness=10
        )
        self.warm_up()
        for name in _READERS:
            import_module(name)
        collect_garbage_less_often()
        threadpool_limits(1)  # After each small product, BLAS's threads would spin on the workers' cores.

    def warm_up(self) -> None:
        """One worker is kept ready, and all of them once a class has arrived."""
        self.analysis_workers.warm_up(self.settings.analysis_workers if self.capacity.visitors >= _CLASS else 1)

    def workers_are_sooner(self) -> bool:
        """Even for a small file, as when a class uploads: the page's process has enough to do with drawing."""
        return len(self.uploads.under_way) > _SHORT_QUEUE and self.analysis_workers.has_a_quick_lane

    def free_memory_soon(self) -> None:
        """An ended visit is full of reference cycles, so on a quiet server its data would stay in memory for good."""
        if not self._collection_due:
            self._collection_due = True
            asyncio.get_running_loop().call_later(_COLLECT_AFTER_SECONDS, self._collect, context=Context())

    def _collect(self) -> None:
        self._collection_due = False
        release_freed_memory()

    def close(self) -> None:
        self.analysis_workers.close()
        self.simulation_workers.close()

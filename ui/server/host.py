"""What all visitors share. It holds none of their data."""

import gc
from importlib import import_module

from .settings import HostSettings
from .shiny_internals import lighten_shiny
from .uploads import UploadDesk
from .workers import WorkerPool

_PACKAGE = __name__.partition(".")[0]
_READERS = ("pandas", "charset_normalizer", "python_calamine")
"""The core imports these when it first needs them, which would hold up a class."""


class Host:
    def __init__(self, settings: HostSettings) -> None:
        lighten_shiny()
        for name in _READERS:
            import_module(name)
        # Or each full collection would pause the page to walk through the libraries.
        gc.freeze()
        self.settings = settings
        self.uploads = UploadDesk(settings.limits.file_bytes)
        # The page outranks analyses for the processor, and analyses outrank simulations.
        analysing = (f"{_PACKAGE}.exports", *_READERS)
        self.analysis_workers = WorkerPool(settings.analysis_workers, settings.job_seconds, analysing, 5)
        self.simulation_workers = WorkerPool(settings.simulation_workers, settings.job_seconds, ["hfc_core"], 19)

    def close(self) -> None:
        self.analysis_workers.close()
        self.simulation_workers.close()

"""What all visitors share. It holds none of their data."""

from .settings import HostSettings
from .uploads import UploadDesk
from .workers import WorkerPool

_PACKAGE = __name__.partition(".")[0]


class Host:
    def __init__(self, settings: HostSettings) -> None:
        self.settings = settings
        self.uploads = UploadDesk(settings.limits.file_bytes)
        # The page outranks analyses for the processor, and analyses outrank simulations.
        self.analysis_workers = WorkerPool(settings.analysis_workers, settings.job_seconds, f"{_PACKAGE}.exports", 5)
        self.simulation_workers = WorkerPool(settings.simulation_workers, settings.job_seconds, "hfc_core", 19)

    def close(self) -> None:
        self.analysis_workers.close()
        self.simulation_workers.close()

"""The memory that the server uses, the memory that it may use, and giving some back."""

import ctypes
import gc
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

# Without this call, which only glibc has, a process stays as large as its largest job made it.
_TRIM = getattr(ctypes.CDLL(None), "malloc_trim", None) if sys.platform == "linux" else None


def release_freed_memory() -> None:
    gc.collect()
    if _TRIM:
        _TRIM(0)


def collect_garbage_less_often() -> None:
    """Call once the libraries are loaded, which are then never walked through again.

    With Python's own thresholds, a full hall makes the page walk every open visit every few seconds.
    """
    gc.freeze()
    gc.set_threshold(10_000, 10, 50)


def memory_in_use() -> int:
    """The resident bytes of this process and its workers. Shared pages count more than once, which errs safely."""
    page, total = psutil.Process(), 0
    for process in (page, *page.children(recursive=True)):
        with suppress(psutil.Error):
            total += process.memory_info().rss
    return total


def memory_available(root: Path = Path("/")) -> int:
    """The lowest cap on this process, as a container or a service manager sets it, or else all that the machine has."""
    sizes = [int(psutil.virtual_memory().total)]
    for cap in _caps(root):
        with suppress(OSError, ValueError):
            sizes.append(int(cap.read_text()))
    return min(sizes)


def _caps(root: Path) -> Iterator[Path]:
    """Of its Linux control group and each above it. A container may show its own group as the topmost."""
    try:
        memberships = (root / "proc/self/cgroup").read_text(errors="replace").splitlines()
    except OSError:
        return
    for membership in memberships:
        _, controllers, path = membership.split(":", 2)
        group = Path(path.lstrip("/"))
        for folder in (group, *group.parents):
            if not controllers:
                yield root / "sys/fs/cgroup" / folder / "memory.max"
            elif "memory" in controllers.split(","):
                yield root / "sys/fs/cgroup/memory" / folder / "memory.limit_in_bytes"


def yield_when_memory_runs_out() -> None:
    """Linux then stops this process first, and not the page's, which holds every visitor."""
    with suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")

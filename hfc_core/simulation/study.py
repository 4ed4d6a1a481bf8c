"""Running one condition or many."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import ExitStack, closing
from itertools import chain

from .chunks import Chunk, Counts, combine, plan_chunks, run_chunk
from .cost import work
from .design import Condition, Rules
from .results import Simulation

Progress = Callable[[int, int], object]
"""Called with the replications done and their total. An exception raised in it stops the run."""

DEFAULT_REPLICATIONS = 10_000
DEFAULT_SEED = 1
# Enough to keep a cluster busy, without holding every chunk of a long run in memory.
_IN_FLIGHT = 512
# In seconds of `work`. Below this, starting processes takes longer than it saves.
_WORTH_PROCESSES = 3.0


def simulate(
    condition: Condition,
    rules: Rules | None = None,
    *,
    replications: int = DEFAULT_REPLICATIONS,
    seed: int = DEFAULT_SEED,
    progress: Progress | None = None,
) -> Simulation:
    """One condition, in this process. `run_study` gives the same result on several cores."""
    chunks = plan_chunks(condition, rules or Rules(), replications, seed)
    return _collect(map(run_chunk, chunks), replications, replications, progress)[0]


def run_study(
    conditions: Iterable[Condition],
    rules: Rules | None = None,
    *,
    replications: int = DEFAULT_REPLICATIONS,
    seed: int = DEFAULT_SEED,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> list[Simulation]:
    """A result for each condition, in order. Without an executor, all but small studies use local processes."""
    conditions, rules = list(conditions), rules or Rules()
    chunks = chain.from_iterable([plan_chunks(condition, rules, replications, seed) for condition in conditions])
    with ExitStack() as stack:
        if (
            executor is None
            and sum(work(condition, rules, replications) for condition in conditions) > _WORTH_PROCESSES
        ):
            executor = stack.enter_context(ProcessPoolExecutor())
        counts = map(run_chunk, chunks) if executor is None else stack.enter_context(closing(_run_on(executor, chunks)))
        return _collect(counts, replications, replications * len(conditions), progress)


def _run_on(executor: Executor, chunks: Iterator[Chunk]) -> Generator[Counts, None, None]:
    pending: deque[Future[Counts]] = deque()
    try:
        for chunk in chunks:
            pending.append(executor.submit(run_chunk, chunk))
            if len(pending) == _IN_FLIGHT:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()


def _collect(counts: Iterator[Counts], replications: int, total: int, progress: Progress | None) -> list[Simulation]:
    """The counts arrive in order, so a condition is complete when it has all its replications."""
    results: list[Simulation] = []
    running: Counts | None = None
    for part in counts:
        running = part if running is None else running + part
        if progress:
            progress(len(results) * replications + running.replications, total)
        if running.replications == replications:
            results.append(combine([running]))
            running = None
    return results

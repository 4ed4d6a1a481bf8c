"""How many visitors, and how much of their data, one server takes on. Past that it turns away what is new."""

import asyncio
import math
import time
from collections.abc import AsyncIterator, Callable, Collection
from contextlib import asynccontextmanager
from dataclasses import dataclass

from hfc_core.limits import DEFAULT_LIMITS

from .memory import memory_in_use

BUSY = (
    "The server is busy and has no room for these data just now. Your choices are kept. "
    "Try again in a few minutes, or with a smaller file."
)

# Shares of the memory limit. Newcomers are stopped first, which leaves the rest to those already at work.
_FOR_NEWCOMERS, _FOR_NEW_DATA, _FOR_EARLIER_WORK = 0.8, 0.9, 0.97
# Someone who reloads gives up their place for a moment, and must not lose it to a newcomer.
_RETURNING_MARGIN = 1.1
_SMALL_FILE_BYTES, _SMALL_ANSWER_BYTES = 100_000, 250_000
_FRESH_SECONDS = 0.5
# A worker's peak, as measured on files of a million rows. The page then keeps about a quarter of it.
_PEAK_PER_BYTE, _PEAK_PER_ROW, _SHORTEST_ROW_BYTES, _SHARE_KEPT = 10, 240, 4, 0.25


@dataclass(eq=False)
class _Claim:
    """What a large file will need, and a measurement does not show."""

    file_bytes: int
    """Where the temporary folder is in memory, the file counts against the cap."""
    peak_bytes: int
    read: bool = False


class Capacity:
    def __init__(
        self,
        most_visitors: int,
        most_bytes: int,
        most_rows: int = DEFAULT_LIMITS.rows,
        measure: Callable[[], int] = memory_in_use,
    ) -> None:
        self._most_visitors, self._most_bytes, self._most_rows = most_visitors, most_bytes, most_rows
        self.visitors = 0
        self._measure, self._measured, self._measured_at = measure, 0, -math.inf
        self._claims: dict[object, _Claim] = {}
        self._at_work: list[_Claim] = []
        self._job_ended = asyncio.Event()

    def has_place(self, returning: bool) -> bool:
        """`returning` is a tab that holds earlier work. An empty server always has a place."""
        places = math.ceil(self._most_visitors * _RETURNING_MARGIN) if returning else self._most_visitors
        if time.monotonic() - self._measured_at > _FRESH_SECONDS:
            self._measured, self._measured_at = self._measure(), time.monotonic()
        share = _FOR_EARLIER_WORK if returning else _FOR_NEWCOMERS
        fits = self._measured + _set_aside(self._claims.values()) < share * self._most_bytes
        return self.visitors == 0 or (self.visitors < places and fits)

    def enter(self) -> None:
        self.visitors += 1

    def leave(self, visitor: object) -> None:
        self.visitors -= 1
        self._claims.pop(visitor, None)

    def has_room_for_file(self, visitor: object, size: int, returning: bool = False) -> bool:
        """In place of their earlier one, and leaving room to work on the largest that anyone has open."""
        if size < _SMALL_FILE_BYTES:
            return True
        claims = self._claims | {visitor: self._claim_for(size)}
        share = _FOR_EARLIER_WORK if returning else _FOR_NEW_DATA
        return self._measure() + _set_aside(claims.values()) < share * self._most_bytes

    def take_file(self, visitor: object, size: int) -> None:
        self._claims.pop(visitor, None)
        if size >= _SMALL_FILE_BYTES:
            self._claims[visitor] = self._claim_for(size)

    def _claim_for(self, size: int) -> _Claim:
        rows = min(size // _SHORTEST_ROW_BYTES, self._most_rows)
        return _Claim(size, max(_PEAK_PER_BYTE * size, _PEAK_PER_ROW * rows))

    @asynccontextmanager
    async def room_to_work(self, visitor: object) -> AsyncIterator[None]:
        """Room is set aside for one job on a large file, so others wait for it unless there is more."""
        claim = self._claims.get(visitor)
        if claim is None:
            yield
            return
        while self._at_work and not self._fit_together([*self._at_work, claim]):
            await self._job_ended.wait()
        self._at_work.append(claim)
        try:
            yield
        finally:
            claim.read = True
            self._at_work.remove(claim)
            self._job_ended.set()
            self._job_ended.clear()

    def _fit_together(self, claims: Collection[_Claim]) -> bool:
        files = sum(claim.file_bytes for claim in self._claims.values())
        return self._measure() + files + sum(claim.peak_bytes for claim in claims) < _FOR_NEW_DATA * self._most_bytes

    def has_room_for_answer(self, size: int) -> bool:
        """The last guard, for data that turn out far larger than their file suggested."""
        return size < _SMALL_ANSWER_BYTES or self._measure() < _FOR_EARLIER_WORK * self._most_bytes


def _set_aside(claims: Collection[_Claim]) -> float:
    still_to_come = sum(_SHARE_KEPT * claim.peak_bytes for claim in claims if not claim.read)
    one_job = max((claim.peak_bytes for claim in claims), default=0)
    return sum(claim.file_bytes for claim in claims) + still_to_come + one_job

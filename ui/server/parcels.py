"""Jobs and answers as they travel between the page and a worker.

Large arrays go beside the pickle, not in it. That lets an answer point to those that came with its job.
Otherwise the page would hold a visitor's rows once more for each result that refers to them.
"""

import pickle
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from typing import IO, Any

_PROTOCOL = 5
_LARGE_BYTES = 32_000

_Array = pickle.PickleBuffer | bytes | bytearray


@dataclass(frozen=True, eq=False)
class Parcel:
    body: bytes
    arrays: Sequence[_Array | int] = ()
    """A number is a place among the arrays of the job."""

    @classmethod
    def of(cls, value: object, job: "Parcel | None" = None) -> "Parcel":
        """An answer is given its `job`, as that was received."""
        arrays: list[_Array | int] = []

        def stays_inside(array: pickle.PickleBuffer) -> bool:
            if array.raw().nbytes < _LARGE_BYTES:
                return True
            places = (place for place, sent in enumerate(job.arrays if job else ()) if _is_same(sent, array.raw()))
            arrays.append(next(places, array))
            return False

        return cls(pickle.dumps(value, _PROTOCOL, buffer_callback=stays_inside), arrays)

    @classmethod
    def received(cls, pipe: IO[bytes]) -> "Parcel":
        return cls(*pickle.load(pipe))

    def send(self, pipe: IO[bytes]) -> None:
        """The body stays packed, so one that cannot be opened leaves the pipe in step."""
        pickle.dump((self.body, self.arrays), pipe, _PROTOCOL)
        pipe.flush()

    @property
    def size(self) -> int:
        return len(self.body) + sum(memoryview(array).nbytes for array in self.arrays if not isinstance(array, int))

    def opened(self, job: "Parcel | None" = None) -> Any:
        """An answer is given its `job`, as that was sent. A job opens as a copy, so that a change to it shows."""
        if job is None:
            return pickle.loads(self.body, buffers=map(copy, self.arrays))
        return pickle.loads(self.body, buffers=[job.arrays[a] if isinstance(a, int) else a for a in self.arrays])


def _is_same(sent: _Array | int, array: memoryview) -> bool:
    # Unlike ==, startswith compares a memoryview as one block.
    return isinstance(sent, bytes | bytearray) and len(sent) == array.nbytes and sent.startswith(array)

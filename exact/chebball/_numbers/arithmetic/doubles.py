"""Very many points of doubles, which become rationals only when they are asked for."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from operator import add
from typing import TYPE_CHECKING, overload

from chebball._numbers.arithmetic.rationals import Vector, to_json, to_rational

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_MANTISSA_BITS = 53


class Doubles(Sequence[Vector]):
    """The rows of a matrix of finite doubles that nobody changes. Each is exactly its binary value."""

    def __init__(self, array: "NDArray[np.float64]") -> None:
        self.array = array

    def __len__(self) -> int:
        return len(self.array)

    @overload
    def __getitem__(self, index: int) -> Vector: ...
    @overload
    def __getitem__(self, index: slice) -> "Doubles": ...
    def __getitem__(self, index: int | slice) -> "Vector | Doubles":
        if isinstance(index, slice):
            return Doubles(self.array[index])
        return tuple(map(to_rational, self.array[index].tolist()))

    def __iter__(self) -> Iterator[Vector]:
        return (tuple(map(to_rational, row)) for row in self.array.tolist())

    @cached_property
    def _written(self) -> list[object]:
        """Every entry as `to_json` writes it: an odd numerator over a power of two, unless it is an integer."""
        import numpy as np

        values = self.array.ravel()
        fractions, exponents = np.frexp(values)
        mantissas = np.ldexp(fractions, _MANTISSA_BITS).astype(np.int64)
        lowest_bits = np.maximum(mantissas & -mantissas, 1)
        places = (_MANTISSA_BITS + 1 - exponents - np.frexp(lowest_bits)[1]).clip(0).tolist()
        endings = [f"/{1 << place}" for place in range(max(places) + 1)]
        numerators = map(str, (mantissas // lowest_bits).tolist())
        written: list[object] = list(map(add, numerators, map(endings.__getitem__, places)))
        for place in np.flatnonzero(values == np.floor(values)).tolist():
            written[place] = to_json(int(values[place]))
        return written

    def to_json(self) -> list[list[object]]:
        width = self.array.shape[1]
        return list(map(list, zip(*(self._written[axis::width] for axis in range(width)))))

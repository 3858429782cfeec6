"""One witness closes every facet made of balls that it is outside of, and one wall serves every basis behind it."""

import numpy as np

from chebball._convex.frame import Floats
from chebball._corners.chain.polyhedron import Indices, Mask

_WORDS_PER_BLOCK = 1 << 14


def _packed(sets: Mask) -> Indices:
    """For each ball, one bit for each set, in whole words."""
    padded = np.zeros((sets.shape[1], -(-len(sets) // 64) * 64), dtype=bool)
    padded[:, : len(sets)] = sets.T
    return np.packbits(padded, axis=1, bitorder="little").view("<i8")


def _first_sets(bits: Indices, bases: Indices, whole: bool) -> Indices:
    """For each basis the first set that holds it whole, or else for each of its facets. −1 where there is none."""
    found = np.full((len(bases), 1 if whole else bases.shape[1]), np.iinfo(np.intp).max)
    size = max(1, _WORDS_PER_BLOCK // max(1, bits.shape[1]))
    for start in range(0, len(bases), size):
        block = bases[start : start + size]
        holds_all = bits[block[:, 0]]
        misses_one = np.full_like(holds_all, -1)  # at most
        for balls in block.T[1:]:
            holds = bits[balls]
            if not whole:
                misses_one &= holds
                misses_one |= holds_all
            holds_all &= holds
        row, word = np.nonzero(holds_all if whole else misses_one)
        hits = holds_all[row, word][:, None]
        if not whole:
            hits = hits | misses_one[row, word][:, None] & ~bits[block[row], word[:, None]]
        pair, place = np.nonzero(hits)
        lowest = hits[pair, place] & -hits[pair, place]
        np.minimum.at(found, (start + row[pair], place), 64 * word[pair] + np.frexp(lowest.astype(float))[1] - 1)
    return np.where(found < 64 * bits.shape[1], found, -1)


class SharedVectors:
    """A growing list of vectors, each with the set of balls that it serves. The latest sets can be searched."""

    def __init__(self, balls: int, dimension: int, words: int, *, whole: bool) -> None:
        self._whole = whole
        self._bits = np.zeros((balls, words), dtype=np.intp)
        self._numbers = np.zeros(64 * words + 1, dtype=np.intp)
        self._numbers[-1] = -1
        self._written = 0  # bytes of each row
        self._chunks = [np.empty((0, dimension))]
        self.count = 0

    def find(self, bases: Indices) -> Indices:
        """The number of a vector that serves each basis, or each facet of it. −1 where there is none."""
        return self._numbers[_first_sets(self._bits[:, : -(-self._written // 8)], bases, self._whole)]

    def add(self, vectors: Floats, sets: Mask, bases: Indices, wanted: Mask) -> Indices:
        """Like `find`, among new vectors. Only those are kept that are the first choice in a wanted place."""
        order = np.argsort(-(sizes := sets.sum(axis=1)))
        chosen = np.where(wanted, _first_sets(_packed(sets[order]), bases, self._whole), -1)
        used = np.unique(chosen[chosen >= 0])
        row_bytes = self._bits.view(np.uint8)
        # A set that is no larger than what it was made for can serve nothing else. Those come last.
        latest = used[sizes[order[used]] >= bases.shape[1] + self._whole][: 8 * row_bytes.shape[1]]
        places = (self._written + np.arange(-(-len(latest) // 8))) % row_bytes.shape[1]
        row_bytes[:, places] = np.packbits(sets[order[latest]].T, axis=1, bitorder="little")
        self._numbers[(8 * places[:, None] + np.arange(8)).ravel()] = self.count + np.arange(8 * len(places))
        self._written += len(places)
        self._chunks.append(vectors[order[used]])
        self.count += len(used)
        return np.where(chosen >= 0, self.count - len(used) + np.searchsorted(used, chosen), -1)

    def vectors(self) -> Floats:
        return np.vstack(self._chunks)

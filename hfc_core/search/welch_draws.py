"""Null draws for the calibrated Welch test. Each gives the best score that the family reaches at each of some df.

A score is t² for a radius and a scale of one. Which comparison has the smallest p depends on the threshold, since a
lower score may have more degrees of freedom. Keeping the best in each bin of df serves every threshold at once.
"""

import math
from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats
from ..messages import Undefined
from ..statistics.estimates import Estimates, IndependentParts, MatrixParts, contrast_basis
from .climbing import Climber
from .enumeration import whole_family

LARGEST_ENUMERATED = 10
LARGEST_CLIMBED = 20
LARGEST_CLIMBED_IF_SMALL = 40
SMALL_GROUP = 10
"""With fewer observations than this, the Brown-Forsythe test cannot stand in: at 24 groups of 3 its level is .33."""

Singles = NDArray[np.float32]

_BINS = 32
# Scores held at once: few enough to stay in the processor's cache.
_BLOCK = 1 << 17
# Past this share of the family, picking out the rivals of the highest score costs more than it saves.
_MOST_RIVALS = 0.4


class DfBins:
    """Of equal width in √(1/df), which is nearly how a critical value moves."""

    def __init__(self, fewest: float, most: float) -> None:
        self._low = most**-0.5
        self.count = _BINS if most > fewest else 1
        self._width = (fewest**-0.5 - self._low) / self.count
        self.df = (self._low + self._width * (np.arange(self.count) + 0.5)) ** -2

    def of(self, inverse_root_df: Singles) -> NDArray[np.intp]:
        # A shade under one, so that rounding cannot pass the last bin.
        scale = 0.9999 / self._width if self.count > 1 else 0.0
        return np.asarray((inverse_root_df - self._low) * scale, dtype=np.intp)

    def best(self, scores: Singles, inverse_root_df: Singles) -> Singles:
        """From (draws, comparisons) to (draws, bins)."""
        return self.best_among(len(scores), np.arange(len(scores))[:, None], scores, inverse_root_df)

    def best_among(self, count: int, draws: NDArray[np.intp], scores: Singles, inverse_root_df: Singles) -> Singles:
        """`draws` says to which of `count` draws each score belongs."""
        cells = self.of(inverse_root_df)
        cells += draws * self.count
        best = np.zeros(count * self.count, dtype=np.float32)
        np.maximum.at(best, cells.ravel(), scores.ravel())
        return best.reshape(count, self.count)


class Draws(ABC):
    """The squared radius is χ² on `dimensions`, and the scale is χ²/`df`."""

    dimensions: int
    df: float
    bins: DfBins

    @abstractmethod
    def best_scores(self, count: int, random: np.random.Generator, discounts: Singles) -> Singles:
        """(draws, bins). In each bin a score is worth at least `discounts` times as much as at the most df.

        A score that could not beat the draw's highest, so discounted, may be left out.
        """


def draws_for(estimates: Estimates, largest_enumerated: int = LARGEST_ENUMERATED) -> Draws | Undefined:
    if isinstance(estimates.own, Undefined):
        return estimates.own
    own = _in_fixed_order(estimates.own, estimates)
    if estimates.k <= largest_enumerated:
        return _WishartDraws(own) if own.wishart else _EnumeratedDraws(own)
    if not own.wishart and _parts_are_separate(own):
        largest = largest_climbed(float(own.df.min()) + 1)
        if estimates.k <= largest:
            return _ClimbedDraws(own)
        most = f"{largest} groups"
    else:
        most = f"{LARGEST_ENUMERATED} correlated means"
    return Undefined(f"The calibrated Welch test is offered for up to {most}, and these data have {estimates.k}.")


def largest_climbed(smallest_group: float) -> int:
    return LARGEST_CLIMBED_IF_SMALL if smallest_group < SMALL_GROUP else LARGEST_CLIMBED


def _in_fixed_order(own: IndependentParts | MatrixParts, estimates: Estimates) -> MatrixParts:
    """An order of groups and parts that the order of the file's rows cannot change."""
    if isinstance(own, IndependentParts):
        order = np.lexsort((own.variances, own.df))
        return MatrixParts(np.diag(np.sqrt(own.variances[order])), np.arange(estimates.k), own.df[order])
    roots = np.split(own.roots[:, estimates.label_order], own.starts[1:])
    order = np.argsort([(root**2).sum(axis=0) @ (np.arange(estimates.k) + math.pi) for root in roots])
    starts = np.cumsum([0, *(len(roots[part]) for part in order[:-1])])
    return MatrixParts(np.concatenate([roots[part] for part in order]), starts, own.df[order], own.wishart)


def _by_group(own: MatrixParts) -> Floats:
    """What each part adds to each group's variance, (groups, parts)."""
    return own.of(np.eye(own.roots.shape[1]))


def _parts_are_separate(own: MatrixParts) -> bool:
    """Whether each part bears on one group alone."""
    added = _by_group(own)
    return bool(((added > 1e-20 * added.max(axis=0)).sum(axis=0) <= 1).all())


def _whitened(own: MatrixParts) -> Floats:
    """Takes a contrast's weights to its loadings on k − 1 independent standard normals."""
    left, _, right = np.linalg.svd(contrast_basis(own.roots.shape[1]) @ own.roots.T, full_matrices=False)
    # The polar factor is unique, where the singular vectors' signs are not.
    return np.asarray(own.roots.T @ (left @ right).T)


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.sqrt(np.einsum("...k,...k->...", vectors, vectors))[..., None])


def _blocks(count: int, width: int) -> list[slice]:
    step = max(2, _BLOCK // width)
    return [slice(start, start + step) for start in range(0, count, step)]


class _ScaledDraws(Draws):
    """Each part is scaled by its own χ²/ν."""

    def __init__(self, own: MatrixParts) -> None:
        self.dimensions, self.df = own.roots.shape[1] - 1, float(own.df.sum())
        self.bins, self._part_df = DfBins(float(own.df.min()), self.df), own.df

    def _draw(self, count: int, random: np.random.Generator) -> tuple[Floats, Floats]:
        """Directions, and each part's scale over the common one."""
        directions = _unit(random.standard_normal((count, self.dimensions)))
        squares = np.maximum(random.chisquare(self._part_df, (count, len(self._part_df))), 1e-12)
        return directions, squares / self._part_df * (self.df / squares.sum(axis=1, keepdims=True))


class _EnumeratedDraws(_ScaledDraws):
    """Scores every comparison. Each is scaled to a variance of one, so single precision is enough."""

    def __init__(self, own: MatrixParts) -> None:
        super().__init__(own)
        weights = whole_family(self.dimensions + 1)[1]
        parts = np.concatenate([own.of(weights[rows]) for rows in _blocks(len(weights), len(own.roots))])
        shares = (parts / parts.sum(axis=1, keepdims=True)).T
        # Products with numbers near underflow are very slow, and these add nothing.
        shares[shares < 1e-12] = 0.0
        self._loadings, self._shares, self._squares = (
            np.ascontiguousarray(values, dtype=np.float32)
            for values in (_unit(weights @ _whitened(own)).T, shares, shares**2 / own.df[:, None])
        )

    def best_scores(self, count: int, random: np.random.Generator, discounts: Singles) -> Singles:
        directions, scales = (values.astype(np.float32) for values in self._draw(count, random))
        blocks = _blocks(count, self._loadings.shape[1])
        return np.concatenate([self._best(directions[rows], scales[rows], discounts) for rows in blocks])

    def _best(self, directions: Singles, scales: Singles, discounts: Singles) -> Singles:
        scores, variance, spread = directions @ self._loadings, scales @ self._shares, scales**2 @ self._squares
        scores *= scores
        scores /= variance

        def inverse_root_df(cells: NDArray[np.intp]) -> Singles:
            return np.asarray(np.sqrt(spread.take(cells)) / variance.take(cells))

        count, width = scores.shape
        highest = scores.argmax(axis=1) + np.arange(0, scores.size, width)
        floors = scores.take(highest) * discounts.take(self.bins.of(inverse_root_df(highest)))
        rivals = scores >= floors[:, None]
        if np.count_nonzero(rivals) > _MOST_RIVALS * rivals.size:
            return self.bins.best(scores, np.divide(np.sqrt(spread, out=spread), variance, out=spread))
        cells = np.flatnonzero(rivals)
        return self.bins.best_among(count, cells // width, scores.take(cells), inverse_root_df(cells))


class _ClimbedDraws(_ScaledDraws):
    """Scores the comparisons that a local search meets, for uncorrelated means too many to enumerate."""

    def __init__(self, own: MatrixParts) -> None:
        super().__init__(own)
        largest = own.variances.max()
        self._loadings, self._added = _whitened(own).T / math.sqrt(largest), _by_group(own).T / largest
        self._climber = Climber(self.dimensions + 1, float(own.df.min()))

    def best_scores(self, count: int, random: np.random.Generator, discounts: Singles) -> Singles:
        directions, scales = self._draw(count, random)
        squares = (scales**2 / self._part_df) @ self._added**2
        summits = self._climber.climb(directions @ self._loadings, scales @ self._added, squares)
        return self.bins.best(summits.scores.astype(np.float32), summits.inverse_root_df.astype(np.float32))


class _WishartDraws(Draws):
    """The one part is a whole sample covariance. Every comparison has the same df, and the scale is the trace."""

    def __init__(self, own: MatrixParts) -> None:
        self.dimensions, self._subject_df = own.roots.shape[1] - 1, float(own.df[0])
        self.df, self.bins = self.dimensions * self._subject_df, DfBins(self._subject_df, self._subject_df)
        loadings = _unit(whole_family(self.dimensions + 1)[1] @ _whitened(own)).T
        self._rows, self._columns = np.triu_indices(self.dimensions)
        products = loadings[self._rows] * loadings[self._columns]
        products[self._rows != self._columns] *= 2
        self._loadings, self._products = (np.ascontiguousarray(a, dtype=np.float32) for a in (loadings, products))

    def best_scores(self, count: int, random: np.random.Generator, discounts: Singles) -> Singles:
        size, diagonal = self.dimensions, np.arange(self.dimensions)
        directions = _unit(random.standard_normal((count, size))).astype(np.float32)
        # Bartlett's decomposition.
        roots = np.tril(random.standard_normal((count, size, size)))
        roots[:, diagonal, diagonal] = np.sqrt(random.chisquare(self._subject_df - diagonal, (count, size)))
        matrices = roots @ roots.swapaxes(1, 2)
        traces = matrices[:, diagonal, diagonal].sum(axis=1, keepdims=True)
        entries = (matrices[:, self._rows, self._columns] * (size / traces)).astype(np.float32)
        return np.concatenate(
            [
                ((directions[rows] @ self._loadings) ** 2 / (entries[rows] @ self._products)).max(axis=1, keepdims=True)
                for rows in _blocks(count, self._loadings.shape[1] // 4 + 1)
            ]
        )

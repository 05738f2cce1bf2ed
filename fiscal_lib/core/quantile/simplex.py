"""Walk from corner to corner of the loss until no edge leads down. Every array is a batch.

A corner is a fit that passes through k rows. The method is Barrodale and Roberts's: release one
of those rows, and move in that direction for as long as the loss falls.
"""

import numpy as np
from numpy.typing import NDArray

from fiscal_lib.core.types import Array

Indices = NDArray[np.intp]

WEIGHT_TOLERANCE = 1e-10
PIVOTS_PER_COLUMN = 20


def first_corner(rows: Array) -> tuple[Indices, NDArray[np.bool_]]:
    """The first k independent rows of each (n, k) matrix, and whether it has that many."""
    k = rows.shape[-1]
    products = rows @ rows.mT
    diagonal = np.einsum("bii->bi", products)
    diagonal += 1e-13 * diagonal.sum(axis=1, keepdims=True) + 1e-100
    # Cholesky's diagonal is the part of each row that the rows before it leave unexplained.
    new = np.einsum("bii->bi", np.linalg.cholesky(products))
    corner = np.argsort(-new, axis=1)[:, :k]
    least = np.take_along_axis(new, corner[:, -1:], axis=1)[:, 0]
    return corner, least > 1e-5 * new.max(axis=1) + 1e-40


def descend(
    outcomes: Array, rows: Array, quantile: Array, pull: Array, corner: Indices
) -> tuple[Indices, Array, Array]:
    """Pivot from `corner` (b, k) to the best one, for outcomes (b, n) with no exact ties.

    `rows` is (b, n, k) and `quantile` (b, 1). `pull` (b, k) is the weighted sum of any rows left
    out because their side of the fit is taken as known.

    Returns
    -------
    corner : (b, k)
    inverse : (b, k, k), of the corner's rows
    weights : (b, n), q above the fit and q - 1 below; on it, whatever balances the rest
    """
    size, _, k = rows.shape
    each = np.arange(size)
    try:
        inverse = np.linalg.inv(rows[each[:, None], corner])
    except np.linalg.LinAlgError:  # one singular corner must not stop the others
        inverse = np.linalg.pinv(rows[each[:, None], corner])
    fit = inverse @ outcomes[each[:, None], corner, None]
    residuals = outcomes - (rows @ fit)[..., 0]
    edges = np.ascontiguousarray(inverse.mT)  # edge j moves the fit at row j of the corner alone
    corner, live, moving = corner.copy(), each, np.ones(size, bool)
    found = np.empty_like(corner), np.empty_like(edges), np.empty_like(outcomes)
    for remaining in range(PIVOTS_PER_COLUMN * k, -1, -1):
        weights = quantile - (residuals < 0)
        weights[each[:, None], corner] = 0
        balance = -(edges @ (pull[:, None] + weights[:, None] @ rows).mT)[..., 0]
        excess = np.abs(balance - (quantile - 0.5)) - 0.5
        moving &= (excess.max(axis=1) > WEIGHT_TOLERANCE) & (remaining > 0)
        if moving.sum() <= 0.6 * len(live):  # dropping finished problems costs a copy, so wait
            weights[each[:, None], corner] = balance
            for kept, now in zip(found, (corner, edges, weights), strict=True):
                kept[live[~moving]] = now[~moving]
            if not moving.any():
                break
            rows, quantile, pull, edges, residuals, balance, excess = (
                part[moving] for part in (rows, quantile, pull, edges, residuals, balance, excess)
            )
            live, corner, moving = live[moving], corner[moving], moving[moving]
            each = np.arange(len(live))

        leaving = (excess / np.sqrt(np.einsum("bjk,bjk->bj", edges, edges))).argmax(axis=1)
        edge = edges[each, leaving]
        change = (rows @ edge[..., None])[..., 0] * np.sign(balance[each, leaving, None])
        residuals[each[:, None], corner] = np.inf
        entering, exists = _lowest_point(residuals, change, excess[each, leaving])
        moving &= exists  # if not, a row that was left out is needed, and the proof will fail
        entering = np.where(moving, entering, corner[each, leaving])
        residuals[each[:, None], corner] = 0
        residuals -= change * (residuals[each, entering] / change[each, entering])[:, None]
        corner[each, leaving] = entering

        overlap = (edges @ rows[each, entering, :, None])[..., 0]
        edge /= overlap[each, leaving, None]
        edges -= np.einsum("bj,bk->bjk", overlap, edge)
        edges[each, leaving] = edge
    return found[0], found[1].mT, found[2]


def _lowest_point(
    residuals: Array, change: Array, slope: Array
) -> tuple[Indices, NDArray[np.bool_]]:
    """The row where the loss stops falling, if any: each one crossed takes |change| off `slope`."""
    each = np.arange(len(residuals))
    nearness = change / residuals  # negative for the rows ahead, and most so for the first
    order = np.argsort(nearness, axis=1)
    passed = np.abs(change[each[:, None], order]).cumsum(axis=1)
    row = order[each, (passed >= slope[:, None]).argmax(axis=1)]
    return row, (passed[:, -1] >= slope) & (nearness[each, row] < 0)

"""Where each free parameter sits in the model.

In regime k, equation j says that ``row[t] @ coefficients[k, :, j]`` is normal with mean zero and
precision ``precision[k, j]``, where::

    row[t] = (-z[t-1], ..., -z[t-p], -1, z[t] - z[t-1])

has m = n p + 1 + n entries. So a column of coefficients is a column of the matrix G of Sims,
Waggoner and Zha above a column of their A, and G = 0 is a random walk. Regime 0 is the base:
its precisions and scales are fixed at 1.
"""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components

from fiscal_lib.core.types import Array

Flags = NDArray[np.bool_]


@dataclass
class Parameters:
    """A batch of B points in the parameter space.

    Attributes
    ----------
    unscaled : (B, K, m, n)
        The coefficients before `scales` are applied. Lag rows are the same in every regime.
    scales : (B, K, n, n)
        The factor on all the lags of a variable (row) in an equation (column).
    precision : (B, K, n)
    stay : (B, K)
        The probability of remaining in each regime.
    """

    unscaled: Array
    scales: Array
    precision: Array
    stay: Array

    def __len__(self) -> int:
        return len(self.stay)

    def __getitem__(self, index: slice | NDArray[np.intp] | list[int]) -> "Parameters":
        return Parameters(*(array[index].copy() for array in self.arrays()))

    def arrays(self) -> list[Array]:
        return [getattr(self, field.name) for field in fields(self)]

    def adopt(self, other: "Parameters", where: Flags) -> None:
        for own, new in zip(self.arrays(), other.arrays(), strict=True):
            own[where] = new[where]

    @property
    def contemporaneous(self) -> Array:
        """A, as (B, K, n, n) with variables in rows and equations in columns."""
        return self.unscaled[..., -self.scales.shape[-1] :, :]

    def row_factors(self) -> Array:
        """`scales` spread over the m rows of the coefficients."""
        n = self.scales.shape[-1]
        factors = np.ones_like(self.unscaled)
        for start in range(0, factors.shape[-2] - n - 1, n):
            factors[..., start : start + n, :] = self.scales
        return factors

    def coefficients(self) -> Array:
        return self.unscaled * self.row_factors()

    def standardised(self) -> Array:
        """Coefficients that give shocks of variance 1 in every regime."""
        return self.coefficients() * np.sqrt(self.precision)[..., None, :]


@dataclass(frozen=True)
class Equation:
    """One equation's free coefficients, as a vector of length d.

    Attributes
    ----------
    selection : (K, m, d)
        Zeros and ones that place the vector in each regime's column of unscaled coefficients.
    core
        How many entries, at the end of the vector, appear in the determinant of A. Given those,
        the rest are normal.
    prior_precision : (d, d)
    """

    column: int
    switches: bool
    selection: Array
    core: int
    prior_precision: Array

    @property
    def size(self) -> int:
        return self.selection.shape[-1]

    def read(self, coefficients: Array) -> Array:
        """The vector, (B, d), from (B, K, m, n)."""
        regime, row = np.divmod(
            self.selection.reshape(-1, self.size).argmax(axis=0), self.selection.shape[1]
        )
        return coefficients[:, regime, row, self.column]

    def write(self, coefficients: Array, vector: Array) -> None:
        placed = vector @ self.selection.reshape(-1, self.size).T
        coefficients[..., self.column] = placed.reshape(coefficients.shape[:-1])


def simultaneous_blocks(free: Flags) -> list[list[int]]:
    """Groups of variables that determine each other. det A is the product of the groups' dets."""
    count, labels = connected_components(free, connection="strong")
    return [np.flatnonzero(labels == label).tolist() for label in range(count)]


def lay_out(free: Flags, switches: Flags, regimes: int, precision: Array) -> list[Equation]:
    """Each equation's layout, given the (m, m) prior precision of one column of coefficients."""
    n, size = len(free), len(precision)
    constant = size - n - 1
    block_of = {j: block for block in simultaneous_blocks(free) for j in block}
    every = list(range(regimes))
    equations = []
    for j in range(n):
        groups = [[k] for k in every] if switches[j] else [every]
        today: list[int] = np.flatnonzero(free[:, j]).tolist()
        outer = [constant, *(constant + 1 + i for i in today if i not in block_of[j])]
        inner = [constant + 1 + i for i in today if i in block_of[j]]
        slots = [(every, row) for row in range(constant)]
        slots += [(group, row) for rows in (outer, inner) for group in groups for row in rows]
        selection = np.zeros((regimes, size, len(slots)))
        for slot, (group, row) in enumerate(slots):
            selection[group, row, slot] = 1
        # Dynare applies the prior once per coefficient regime of the whole system, so once any
        # equation switches, whatever is shared between regimes has a tighter prior.
        counted = selection if switches.any() else selection[:1]
        prior = (counted.mT @ precision @ counted).sum(axis=0)
        equations.append(Equation(j, bool(switches[j]), selection, len(inner) * len(groups), prior))
    return equations

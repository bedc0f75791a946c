"""The bias-corrected method of moments (Breitung, Kripfganz and Hayakawa 2022), with an allowance for counting noise.

Each region's relative size y is regressed on its m lags x, beside fixed terms whose residual maker is M:

    y[t] = ρ₁ y[t−1] + … + ρ_m y[t−m] + fixed terms + e[t],    with a_j = ρ_j ξ′(mean z)

Least squares solves x'Me = 0. But the fixed terms take up a part of each e[s], which later x carry on, so that x'Me has
the mean σ² tr(M A(ρ)), where A holds the impulse response. We solve x'Me = σ² tr(M A(ρ)) instead. Counting noise adds
to the sums of squares without adding to the memory, so its Poisson variance is taken out of them first.
"""

from typing import NamedTuple

import numpy as np

from seasonmemory.core.arrays import Floats, Ints

_MOST_STEPS = 60
_CONVERGED = 1e-8
_SINGULAR = 1e-13


class Moments(NamedTuple):
    """What the estimate needs to know of each region. The axes are samples, regions, and then those named."""

    products: Floats
    """Lags 0 to m, twice: the sums of squares and products, net of the fixed terms."""
    noise: Floats
    """The part of those that counting noise is expected to make."""
    overlaps: Floats
    """Distances from 0 up: the sum of M over the rows that lie so many seasons apart in one unbroken run."""
    df: Floats
    """Rows less fixed terms."""

    def separately(self) -> "Moments":
        """With each region of each sample as a sample of its own."""
        return Moments(*(part.reshape(-1, 1, *part.shape[2:]) for part in self))

    def samples(self, which: slice | Ints) -> "Moments":
        return Moments(*(part[which] for part in self))


def _expected_bias(rho: Floats, overlaps: Floats) -> Floats:
    """tr(M A(ρ)) for each lag. The impulse response is held within ±1, where an explosive ρ would run away."""
    m = rho.shape[-1]
    distances = overlaps.shape[-1]
    response = np.zeros((m + distances, *rho.shape[:-1]))  # the shock falls at position m
    response[m] = 1
    oldest_first = np.moveaxis(rho, -1, 0)[::-1]
    for at in range(m + 1, m + distances):
        carried_on = np.add.reduce(oldest_first * response[at - m : at])
        response[at] = np.minimum(np.maximum(carried_on, -1), 1)  # several times as fast as `clip`
    delayed = (response[m - lag : m - lag + distances] for lag in range(1, m + 1))
    return np.stack([np.einsum("dsr,srd->sr", one, overlaps) for one in delayed], axis=-1)


def residual_squares(products: Floats, rho: Floats) -> Floats:
    """e'Me for each sample and region."""
    contrast = np.concatenate([np.ones((*rho.shape[:-1], 1)), -rho], axis=-1)
    return np.einsum("sri,srij,srj->sr", contrast, products, contrast)


def _targets(moments: Moments, products: Floats, rho: Floats) -> Floats:
    """x'My less its bias, for each sample, region and lag."""
    variance = residual_squares(products, rho) / np.maximum(moments.df, 1)
    return products[..., 1:, 0] - variance[..., None] * _expected_bias(rho, moments.overlaps)


def discrepancies(moments: Moments, rho: Floats) -> Floats:
    """Each region's side of the equation at this ρ. It has the mean 0 where ρ is true."""
    products = moments.products - moments.noise
    return _targets(moments, products, rho) - np.einsum("srij,srj->sri", products[..., 1:, 1:], rho)


def _normal_matrix(products: Floats, loadings: Floats, weights: Floats) -> Floats:
    blocks = np.einsum("sr,srk,srl,srij->skilj", weights, loadings, loadings, products[..., 1:, 1:])
    size = blocks.shape[1] * blocks.shape[2]
    return blocks.reshape(len(blocks), size, size)


def _inverse(matrices: Floats) -> Floats:
    """NaN where a matrix is singular."""
    sizes, axes = np.linalg.eigh(matrices)
    is_regular = sizes[:, :1] > _SINGULAR * np.maximum(sizes[:, -1:], 1)
    return (axes / np.where(is_regular, sizes, np.nan)[:, None]) @ axes.transpose(0, 2, 1)


def _removable_share(total: Floats, noise: Floats, df: Floats) -> Floats:
    """For each sample, how much of the expected noise is taken out: all, unless next to nothing would be left.

    The estimate divides by what is left, which must therefore stay above half its sampling error (after Fuller 1987).
    """
    noise_share = np.abs(np.linalg.eigvals(np.nan_to_num(_inverse(total)) @ noise)).max(axis=1)
    largest = 1 - 1 / np.sqrt(2 * np.maximum(df, 1))
    return largest / np.maximum(noise_share, largest)


def solve(moments: Moments, loadings: Floats, weights: Floats, *, correct_bias: bool = True) -> Floats:
    """Samples by terms by lags: the θ for which each region's ρ is the sum of its loadings times θ.

    `loadings` is samples by regions by terms, and `weights` samples by regions. NaN where the data do not determine θ.
    """
    total = _normal_matrix(moments.products, loadings, weights)
    noise = _normal_matrix(moments.noise, loadings, weights)
    share = _removable_share(total, noise, (moments.df * (weights > 0)).sum(axis=1))
    products = moments.products - share[:, None, None, None] * moments.noise
    signal = total - share[:, None, None] * noise
    inverse = _inverse(signal)
    weighted = weights[..., None] * loadings

    def fitted(targets: Floats, at: Ints) -> Floats:
        sums = np.einsum("srk,srj->skj", weighted[at], targets)
        return (inverse[at] @ sums.reshape(len(sums), -1, 1)).reshape(sums.shape)

    unsettled = np.arange(len(inverse))
    theta = fitted(products[..., 1:, 0], unsettled)
    last_step = np.full(len(inverse), np.inf)
    for _ in range(_MOST_STEPS if correct_bias else 0):
        rho = loadings[unsettled] @ theta[unsettled]
        better = fitted(_targets(moments.samples(unsettled), products[unsettled], rho), unsettled)
        change = (better - theta[unsettled]).reshape(len(unsettled), -1)
        step = np.einsum("si,sij,sj->s", change, signal[unsettled], change)
        # With few seasons that are much alike the equation can lack a root. It comes nearest where the steps turn to grow.
        is_closer = step < last_step[unsettled]
        theta[unsettled[is_closer]] = better[is_closer]
        last_step[unsettled] = step
        unsettled = unsettled[is_closer & (np.abs(change).max(axis=1) > _CONVERGED)]
        if not len(unsettled):
            break
    return theta

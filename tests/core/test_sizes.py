import mpmath
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import shared

from seasonmemory import InputError, final_size, xi
from seasonmemory.core.sizes import size_from_xi, size_slope


def exact_xi(z):
    with mpmath.workdps(60):
        return mpmath.log(-mpmath.log1p(-mpmath.mpf(z)) / mpmath.mpf(z))


def test_reference_values_hold_in_both_directions():
    table = pd.read_csv(shared("reference/transform.csv"))
    np.testing.assert_allclose(xi(table["z"]), table["xi"], rtol=1e-10)
    np.testing.assert_allclose(size_from_xi(table["xi"]), table["z"], rtol=1e-10)


@given(st.floats(-14, -1e-9).map(lambda power: 10**power))
def test_both_directions_agree_with_high_precision_arithmetic(z):
    expected = float(exact_xi(z))
    assert xi(z) == pytest.approx(expected, rel=1e-12, abs=0)
    assert size_from_xi(expected) == pytest.approx(z, rel=1e-12, abs=0)


def test_the_inverse_holds_over_a_dense_grid():
    z = np.linspace(1e-4, 1 - 1e-9, 20_000)
    np.testing.assert_allclose(size_from_xi(xi(z)), z, rtol=1e-12)


@pytest.mark.parametrize("z", [1e-8, 0.02, 0.5, 0.95])
def test_slope_is_the_derivative(z):
    rise = exact_xi(z * (1 + 1e-7)) - exact_xi(z * (1 - 1e-7))
    assert size_slope(np.array(z)) == pytest.approx(float(2e-7 * z / rise), rel=1e-6)


def test_edges():
    assert xi(0) == 0
    assert np.isnan(xi(np.nan))
    assert final_size([0, 0.5, 1]).tolist() == [0, 0, 0]
    assert final_size(1 + 1e-8) == pytest.approx(2e-8, rel=1e-7)
    assert 0.999 < final_size(1e6) < 1


@pytest.mark.parametrize("z", [-0.1, 1, 2])
def test_impossible_sizes_are_refused(z):
    with pytest.raises(InputError, match="below 1"):
        xi(z)

"""The advice on the start of a season comes to an end, and agrees with `auto`."""

import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import peaks_in

from seasonmemory import sum_seasons
from seasonmemory.seasons.peak_cut import peak_cut


def cut_at(counts, start):
    return peak_cut(counts, pd.DataFrame({"unit": ["week"], "start": [start]}))


def test_the_advice_does_not_go_in_a_circle(caplog):
    counts = peaks_in({"North": 4, "South": 30})
    sum_seasons(counts, 1e6, start_week=4)
    advised = int(re.search(r"start_week: (\d+)", caplog.text)[1])
    assert min(abs(advised - 17), abs(advised - 43)) <= 4
    caplog.clear()
    sum_seasons(counts, 1e6, start_week=advised)
    assert not caplog.text


def test_where_no_start_suits_all_regions_that_is_said(caplog):
    counts = peaks_in({f"R{week}": week for week in range(2, 52, 8)})
    sum_seasons(counts, 1e6, start_week="auto")
    assert "No start suits every region" in caplog.text
    assert "start_week" not in caplog.text


@settings(max_examples=20)
@given(st.lists(st.integers(1, 52), min_size=1, max_size=5), st.integers(1, 53))
def test_advice_that_is_followed_is_final_and_splits_fewer_peaks(weeks, start):
    counts = peaks_in({f"R{at}": week for at, week in enumerate(weeks)}, years=range(2010, 2013))
    cut = cut_at(counts, start)
    if cut and cut.suggested:
        after = cut_at(counts, cut.suggested)
        assert after is None or (after.suggested is None and len(after.regions) < len(cut.regions))


@pytest.mark.parametrize("unit", ["week", "month"])
def test_a_rare_disease_gets_no_advice(unit):
    counts = pd.DataFrame({"region": "A", "year": 2010, unit: np.arange(1, 13), "count": 1})
    assert peak_cut(counts, pd.DataFrame({"unit": [unit], "start": [3]})) is None

"""Files that are easily misread: small invented ones, and the publishers' own. cases/README.md explains the lists."""

import json
from pathlib import Path

import pandas as pd
import pytest
from support import SHARED, first_offer

from seasonmemory import InputError, read_counts, sum_seasons

INVENTED = Path(__file__).with_name("cases")
PUBLISHED = SHARED / "data/publishers"
# Nothing in this file says that its communes are to be summed.
OWN_CHOICE = {"notifications_some_unplaced.csv"}


def cases_in(folder):
    if not folder.is_dir():
        return [
            pytest.param(None, id="absent", marks=pytest.mark.skip(reason="the folder ../shared is absent"))
        ]
    return [pytest.param(case, id=case["file"]) for case in json.loads((folder / "cases.json").read_bytes())]


def facts_of_counts(path, settings):
    counts = read_counts(path, **settings).dropna(subset="count")
    steps = counts["week"].fillna(counts["month"]).fillna(0)
    year, step = min(zip(counts["year"].fillna(0), steps, strict=True))
    return {
        "rows": len(counts),
        "total": counts["count"].sum(),
        "regions": sorted(set(counts["region"])),
        "n_regions": counts["region"].nunique(),
        "first": f"{year}-{step}" if step else str(year),
    }


def facts_of_population(path, region, year):
    weeks = pd.DataFrame({"region": region, "disease": "x", "year": year, "week": range(1, 53), "count": 1})
    seasons = sum_seasons(weeks, path, start_week=1, first=year, last=year)
    return {"population": seasons["population"].item()}


def assert_read_right(path, case, settings):
    facts = facts_of_population(path, **case["of"]) if "of" in case else facts_of_counts(path, settings)
    for name, expected in case["expect"].items():
        if name in ("regions", "first"):
            assert facts[name] == expected
        else:
            allowed = expected if isinstance(expected, list) else [expected]
            assert facts[name] in [pytest.approx(one, rel=1e-6) for one in allowed], name


def assert_read_right_at_once_or_by_its_own_advice(path, case):
    settings = case.get("set", {})
    try:
        assert_read_right(path, case, settings)
    except InputError as refusal:
        if "more" in case:
            total_only = case | {"expect": {"total": case["expect"].get("total")}}
            advised = total_only if case["file"] in OWN_CHOICE else case
            assert_read_right(path, advised, settings | first_offer(refusal))
        elif not case.get("may_refuse"):
            raise
    if "more" in case:
        assert_read_right(path, case, settings | case["more"])


@pytest.mark.parametrize("case", cases_in(INVENTED))
def test_invented_files(case):
    assert_read_right_at_once_or_by_its_own_advice(INVENTED / case["file"], case)


@pytest.mark.parametrize("case", cases_in(PUBLISHED))
def test_the_publishers_files(case):
    assert_read_right_at_once_or_by_its_own_advice(PUBLISHED / case["file"], case)

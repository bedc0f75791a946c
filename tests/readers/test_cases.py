"""Files that were once misread or refused: small invented ones, and the publishers' own."""

import json
import re
import runpy

import pytest
import yaml
from support import SHARED, shared

LISTS = ("cases/cases.json", "cases/cases-510fdeb.json", "data/publishers/cases.json")
CASES = [(name, case) for name in LISTS if SHARED.is_dir() for case in json.loads(shared(name).read_bytes())]
# The list has 2001-1 as the first week with a count, but also says, rightly, that this week has none.
CORRECTIONS = {"flunet_no_report_zero.csv": {"first": "2001-2"}}
# Nothing in this file says that its communes are to be summed.
OWN_CHOICE = {"notifications_some_unplaced.csv"}


def first_advice(message):
    """The settings that a refusal offers first."""
    offer = message.partition("On the source, set ")[2].partition("; or `")[0]
    return {
        key: value for text in re.findall("`(.*?)`", offer) for key, value in yaml.safe_load(text).items()
    }


@pytest.mark.parametrize(("listing", "case"), CASES, ids=[case["file"] for _, case in CASES])
def test_each_is_read_right_at_once_or_by_its_own_advice(listing, case):
    outcome, path = (
        runpy.run_path(shared("cases/check.py"))["outcome"],
        shared(listing).with_name(case["file"]),
    )
    case = case | {"expect": case["expect"] | CORRECTIONS.get(case["file"], {})}
    settings = case.get("set", {})
    kind, detail = outcome(path, case, settings)
    if kind == "refused" and "more" in case:
        advised = (
            case | {"expect": {"total": case["expect"]["total"]}} if case["file"] in OWN_CHOICE else case
        )
        assert outcome(path, advised, settings | first_advice(detail)) == ("right", ""), detail
    else:
        assert kind == "right" or (kind == "refused" and case.get("may_refuse")), detail
    if "more" in case:
        assert outcome(path, case, settings | case["more"]) == ("right", "")

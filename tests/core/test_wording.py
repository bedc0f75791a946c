"""The catalogues, and phrases that are translated later."""

import runpy
import string

import numpy as np
import pytest
from babel.messages import pofile
from support import ROOT

from seasonmemory.core.wording import CATALOGUES, Phrase, Wording


def fields(text):
    return {name for _, name, _, _ in string.Formatter().parse(text) if name is not None}


@pytest.mark.parametrize("language", CATALOGUES)
def test_every_message_has_a_current_translation(language):
    wanted = runpy.run_path(ROOT / "tools/update_catalogues.py")["messages"]()
    with CATALOGUES[language].open("rb") as file:
        entries = [entry for entry in pofile.read_po(file) if entry.id]
    assert {entry.id for entry in entries} == {entry.id for entry in wanted if entry.id}, (
        "run `make translations`"
    )
    for entry in entries:
        original, texts = (entry.id[-1], entry.string) if entry.pluralizable else (entry.id, [entry.string])
        assert all(texts), original
        assert not entry.fuzzy, original
        assert all(fields(text) == fields(original) for text in texts), original


def test_a_stored_phrase_is_translated_with_its_parts_and_keeps_users_text():
    coverage = Phrase("{seen} of {due} weeks reported", seen=np.int64(50), due=52)
    stored = Phrase(
        "{coverage}; no report for {periods:4}", coverage=coverage, periods=["{x}", *"abcd"]
    ).to_json()
    assert str(Phrase.from_json(stored)) == "50 of 52 weeks reported; no report for {x}, a, b, c and 1 more"
    assert (
        Wording("ja")(Phrase.from_json(stored))
        == "52 週のうち 50 週の報告あり。未報告：{x}、a、b、c、ほか 1 件"
    )


@pytest.mark.parametrize(
    ("field", "value", "text"),
    [
        ("{x}", ["a"], "a"),
        ("{x}", ["a", "b", "c"], "a, b and c"),
        ("{x:or}", ["a", "b", "c"], "a, b or c"),
        ("{x:p}", 0.00007, "p < 0.001"),
        ("{x:q}", 0.0123, "q = 0.012"),
        ("{x:.3g}", -0.000074, "−0.000074"),
        ("{x:.2g}", 1.5e-14, "1.5 × 10⁻¹⁴"),
        ("{x:.2f}", -0.001, "0.00"),
        ("{x:.1%}", -0.256, "−25.6%"),
    ],
)
def test_lists_p_values_numbers_and_percentages(field, value, text):
    assert Wording()(field, x=value) == text

"""The terminal says how to write a source's key, where an error advises one."""

import pytest

from seasonmemory import InputError
from seasonmemory.cli.inspect import inspect_files

HINT = "--set 'key=value'"


@pytest.mark.parametrize(
    ("table", "options", "has_hint"),
    [
        ("year,week,count\n2020,1,-\n2020,2,3", [], True),
        ("year,week,count\n2020,1,3", ["columns.region=Town"], True),
        ("region,count\nLeeds,3\nYork,4", [], True),
        ("year,week,count\n2020,60,3", [], False),
        ("year,week,count\n2020,1,3", ["ignore=[On the source]"], False),
    ],
)
def test_the_hint_goes_with_advice_on_a_key(tmp_path, table, options, has_hint):
    (tmp_path / "a.csv").write_text(table)
    with pytest.raises(InputError) as caught:
        inspect_files([str(tmp_path / "a.csv")], options)
    assert (HINT in str(caught.value)) == has_hint

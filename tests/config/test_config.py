import pytest
from support import ROOT, analysis, command, the_error, within_four_gigabytes

from seasonmemory import InputError
from seasonmemory.config.files import read_yaml
from seasonmemory.models.study import parse_study


def study(**changes):
    return {"sources": [{"name": "own", "files": "a.csv"}], "analyses": [analysis(**changes)]}


@pytest.mark.parametrize("path", sorted((ROOT / "config").glob("*.yaml")), ids=lambda path: path.name)
def test_ready_configs_are_valid_and_survive_being_resolved(path):
    parsed = parse_study(read_yaml(path), path.name)
    assert parse_study(parsed.model_dump(mode="json"), "") == parsed


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (
            study(season={"start_wek": 3}),
            r"analyses\[0\].season: unknown key 'start_wek'. Did you mean 'start_week'",
        ),
        (study() | {"outptu": "x"}, "unknown key 'outptu'. Did you mean 'output'"),
        (study(season={"start_week": 54}), r"season.start_week: should be less than or equal to 53, not 54"),
        (study(season={"first": 2020, "last": 2010}), "first .* is after last"),
        (study(start_week=31), "belongs under `season`"),
        (study(season=31), "season: should be a set of"),
        (study(source="onw"), r"source: 'onw' is not defined. Did you mean 'own'"),
        (study(population=-5), "population: must be above 0"),
        (study(population=None), "'population' is required"),
        (study(memory=[1, 0]), r"memory\[1\]"),
        (study(regions=["A", True]), r"regions\[1\]"),
        (study(name="../x"), "names a folder"),
        (study(name="paper"), "'paper' is taken"),
        (study() | {"analyses": [analysis("a"), analysis("A")]}, "'a' is taken"),
        (study() | {"comparisons": [{"name": "c", "analyses": ["flu"]}]}, "two or more"),
        ({}, "nothing to run"),
    ],
)
def test_a_faulty_config_names_the_key(given, message):
    with pytest.raises(InputError, match=message):
        parse_study(given, "config.yaml")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\na: 2", "line 2: 'a' is given twice"),
        ("a:\n\tb: 1", "line 2"),
        ("- 1", "set of keys"),
        ("", "set of keys"),
    ],
)
def test_faulty_yaml(tmp_path, text, message):
    (tmp_path / "c.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        read_yaml(tmp_path / "c.yaml")


def test_values_as_people_type_them(tmp_path):
    (tmp_path / "c.yaml").write_bytes("week: 031\nname: 岩国市".encode("cp932"))
    assert read_yaml(tmp_path / "c.yaml") == {"week": "031", "name": "岩国市"}
    for population in ("1e6", "1,000,000"):
        assert parse_study(study(population=population), "").analyses[0].population == 1e6


def test_names_stay_as_typed(tmp_path):
    (tmp_path / "c.yaml").write_text(
        """
        seed: 0x10
        sources: [{name: 007, files: a.csv, cumulative: yes, region: null, sentinels: {2012: 4_900}}]
        analyses:
          - {name: 1.10, source: 007, population: 1_000, title: 2020-01-01, season: {start_week: 031},
             regions: [NO, 01, 2019:36, on, NULL, 1e3, 0x1F], merge: {off: [08]}}
        """
    )
    parsed = parse_study(read_yaml(tmp_path / "c.yaml"), "")
    (source,), (one,) = parsed.sources, parsed.analyses
    assert one.regions == ["NO", "01", "2019:36", "on", "NULL", "1e3", "0x1F"]
    assert (one.name, one.source, one.title, one.merge) == ("1.10", "007", "2020-01-01", {"off": ["08"]})
    assert (one.season.start_week, one.population, parsed.seed) == (31, 1000, 16)
    assert (source.cumulative, source.region, source.sentinels) == (True, None, {2012: 4900})


ALIASES = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 10)
)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ALIASES + "title: *a9", "aliases written out"),
        ("title: " + "[" * 5000 + "]" * 5000, "nested more than"),
        ("title: &self [*self]", "its own anchor"),
    ],
    ids=["aliases", "brackets", "loop"],
)
def test_a_config_that_would_fill_the_memory_is_refused(tmp_path, text, message):
    (tmp_path / "c.yaml").write_text(text)
    done = command("run", "--config", "c.yaml", cwd=tmp_path, preexec_fn=within_four_gigabytes)
    assert message in the_error(done)


@pytest.mark.parametrize("line", ["title:\u00a0Flu", "title:\u3000Flu", "title：Flu"])
def test_a_space_or_colon_that_only_looks_plain_is_named(tmp_path, line):
    (tmp_path / "c.yaml").write_text(f"{line}\nlanguage: ja\n", encoding="utf-8")
    with pytest.raises(InputError, match="Line 1 has a full-width or no-break"):
        read_yaml(tmp_path / "c.yaml")

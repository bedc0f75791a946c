"""What a result depends on, and which files a study reads."""

import json
from pathlib import Path

import pytest
from stand_in_runs import FLU, INPUTS, plan_of, publish, write_inputs
from support import weekly_counts

from seasonmemory import InputError
from seasonmemory.config.analysis import Analysis
from seasonmemory.config.source import Source
from seasonmemory.io.storage import write_text
from seasonmemory.pipeline import all_diseases
from seasonmemory.pipeline.all_diseases import find_diseases, notes_on_diseases
from seasonmemory.pipeline.plan import load_study

JOBS = ["sum_seasons/flu", "weigh_evidence/flu", "fit_memory/mumps", "draw_figures/mumps", "build_report"]
OF_THE_WHOLE_STUDY = {"draw_figures/mumps", "build_report"}
OF_FLU = {"sum_seasons/flu", "weigh_evidence/flu"}


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_inputs()


def hashes(plan):
    return {job: plan.made_from(job) for job in JOBS}


def changed(before, after):
    return {job for job in JOBS if before[job] != after[job]}


@pytest.mark.parametrize(
    ("file", "jobs"),
    [
        ("counts.csv", OF_FLU),
        ("counts-2.csv", OF_FLU),
        ("people.csv", OF_FLU),
        ("doses.csv", OF_FLU),
        ("other.csv", {"fit_memory/mumps"}),
        ("traits.csv", set()),
    ],
)
def test_a_changed_input_outdates_exactly_the_jobs_that_depend_on_it(file, jobs):
    before = hashes(plan_of())
    Path(file).write_text("revised")
    assert changed(before, hashes(plan_of())) == jobs | OF_THE_WHOLE_STUDY


@pytest.mark.parametrize(
    ("settings", "jobs"),
    [
        ({"output": "elsewhere"}, set()),
        ({"flu": {"title": "Influenza", "focus": "A"}}, OF_THE_WHOLE_STUDY),
        ({"flu": {"season": {"start_week": 36}}}, OF_FLU | OF_THE_WHOLE_STUDY),
        ({"seed": 77}, set(JOBS)),
    ],
)
def test_so_does_a_changed_setting(settings, jobs):
    assert changed(hashes(plan_of()), hashes(plan_of(**settings))) == jobs


def test_a_missing_input_outdates_its_jobs_without_an_error():
    before = hashes(plan_of())
    Path("people.csv").unlink()
    assert changed(before, hashes(plan_of())) == OF_FLU | OF_THE_WHOLE_STUDY


def test_the_files_of_a_study():
    plan = plan_of()
    assert plan.all_files() == INPUTS
    assert plan.analysis_files("mumps", "population") == []
    assert plan.traits_file("north") == ["traits.csv"]
    by_size = plan_of(comparisons=[{"name": "north", "analysis": "flu", "traits": "population"}])
    assert by_size.traits_file("north") == []


def test_a_source_that_no_analysis_uses_may_lack_its_files():
    Path("other.csv").unlink()
    assert list(plan_of(analyses=[FLU]).sources) == ["own"]


def test_the_population_is_a_file_a_number_or_the_base_of_the_rates():
    plan = plan_of(flu={"population": "peo*.csv"})
    assert plan.selection("flu")["population"] == "people.csv"
    assert plan.selection("mumps")["population"] == 1000
    rates = [{"name": "own", "files": ["counts.csv"], "per": 500}]
    plan = plan_of(sources=rates, analyses=[{"name": "flu", "source": "own"}])
    assert plan.selection("flu")["population"] == 500
    assert plan.presentation("flu")["counting"] == [1, False, 500]


def test_results_and_kept_copies_of_them_are_told_from_the_users_files():
    publish(Path("results"), "fit_memory/flu", {"flu/fits.csv": "made"})
    plan = plan_of()
    assert plan.is_result("results/flu/fits.csv")
    assert plan.is_result("results/flu/fits.edited-0123abcd.csv")
    assert plan.is_result("results/made-by-seasonmemory.json")
    assert not plan.is_result("results/flu/mine.csv")
    assert not plan.is_result("flu/fits.csv")


def test_an_input_may_lie_in_the_output_but_not_in_a_folder_of_results():
    write_text(Path("results/mine/people.csv"), "")
    write_text(Path("results/mumps/people.csv"), "")
    assert "results/mine/people.csv" in plan_of({"population": "results/mine/people.csv"}).all_files()
    with pytest.raises(InputError, match="lies among the results"):
        plan_of({"population": "results/mumps/people.csv"}).all_files()


def test_a_set_of_figures_for_every_region_is_shared_among_jobs():
    sets = [{"name": "each", "regions": "all"}, {"name": "one", "regions": ["A", "B"]}]
    plan = plan_of(paper={"sets": sets})
    assert list(plan.paper_sets) == ["one"]
    shares = {name: share for name, (_, share) in plan.paper_shares.items()}
    assert shares == {"each/1": (0, 4), "each/2": (1, 4), "each/3": (2, 4), "each/4": (3, 4)}


def test_a_later_config_file_replaces_keys_and_the_command_line_goes_first():
    Path("a.yaml").write_text("seed: 3\noutput: first\nfigures: {dpi: 70, formats: [svg]}\nclosure: {}")
    Path("b.yaml").write_text("output: second\nfigures: {dpi: 80}")
    as_snakemake_merges = {"seed": 9, "output": "second", "figures": {"dpi": 80, "formats": ["svg"]}}
    study = load_study(as_snakemake_merges | {"language": "ja"}, [Path("a.yaml"), Path("b.yaml")])
    assert [study.seed, study.output, study.language, study.figures.dpi] == [9, "second", "ja", 80]
    assert study.figures.formats != ["svg"]


def test_the_config_of_a_module_or_a_json_file_is_taken_as_snakemake_gives_it():
    config = {"seed": 4, "closure": {}}
    Path("a.json").write_text(json.dumps(config))
    assert load_study(config, None).seed == 4
    assert load_study(config, [Path("a.json")]).seed == 4


def test_a_fault_of_each_disease_waits_until_a_job_needs_the_analysis():
    Path("counts.csv").unlink()
    plan = plan_of(analyses=[FLU | {"each_disease": "all"}], comparisons=[])
    with pytest.raises(InputError, match=r"^analysis 'flu': source 'own'"):
        plan.refuse_unknown_diseases()


def write_diseases(**sizes):
    counts = weekly_counts(["A"], 2005, 2012)
    parts = [
        counts.assign(disease=disease, count=size).to_csv(index=False) for disease, size in sizes.items()
    ]
    Path("counts.csv").write_text(parts[0] + "".join(part.partition("\n")[2] for part in parts[1:]))


def found_diseases(**settings):
    entry = Analysis(
        **{"name": "all", "source": "own", "population": 10**5, "each_disease": "all"} | settings
    )
    return find_diseases(entry, Source(name="own", files=["counts.csv"]))


def test_the_diseases_are_found_anew_when_only_the_content_of_the_counts_changes():
    write_diseases(mumps=3, rubella=0)
    assert found_diseases()["too_few"] == ["rubella"]
    write_diseases(mumps=0, rubella=3)
    kept = [{"disease": "rubella", "name": "all-rubella"}]
    assert found_diseases() == {"kept": kept, "too_few": ["mumps"], "faults": {}}


def test_the_counts_are_read_again_only_after_a_change_of_the_population_or_the_entry(monkeypatch):
    readings = []

    def read_diseases(*_):
        readings.append(len(readings) + 1)
        return {"reading": readings[-1]}

    monkeypatch.setattr(all_diseases, "_read_diseases", read_diseases)
    assert found_diseases(population="people.csv") == {"reading": 1}
    assert found_diseases(population="people.csv") == {"reading": 1}
    Path("people.csv").write_text("revised")
    assert found_diseases(population="people.csv") == {"reading": 2}
    assert found_diseases(population="people.csv", regions="A") == {"reading": 3}


def test_each_disease_that_is_left_out_is_named():
    assert notes_on_diseases("all", {"kept": [], "too_few": [], "faults": {}}) == []
    assert notes_on_diseases("all", {"kept": [], "too_few": ["mumps"], "faults": {"rsv": "why"}}) == [
        "Warning: 'all' leaves out rsv: why",
        "Note: 'all' leaves out mumps, for too few seasons or cases.",
    ]


def test_a_style_is_an_input_only_if_it_is_a_file():
    Path("mine.mplstyle").touch()
    assert plan_of(figures={"style": "mine.mplstyle"}).all_files() == sorted([*INPUTS, "mine.mplstyle"])


def test_each_disease_becomes_analyses_of_its_own_source():
    write_diseases(mumps=3, rubella=0)
    entry = {"name": "all", "source": "own", "population": 10**5, "each_disease": "all"}
    sources = [{"name": "other", "files": ["other.csv"]}, {"name": "own", "files": ["counts.csv"]}]
    plan = plan_of(sources=sources, analyses=[entry], comparisons=[])
    assert list(plan.analyses) == ["all-mumps"]
    assert plan.diseases["all"]["too_few"] == ["rubella"]

"""Packing a study, and verifying an archive that may be damaged or ill meant."""

import hashlib
import io
import json
import os
import re
import shutil
import stat
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from packing import zipped
from support import ROOT, analysis, command, python, succeeds, the_error, weekly_counts, write_study

from seasonmemory import InputError
from seasonmemory.config.base import FilePath, Section
from seasonmemory.models.study import parse_study
from seasonmemory.pipeline.archive.comparing import OriginalPaths, compare_tables
from seasonmemory.pipeline.archive.file_keys import paths_in
from seasonmemory.pipeline.archive.index import Input
from seasonmemory.pipeline.archive.packing import stored_names
from seasonmemory.pipeline.archive.unpacking import open_archive

VERSION = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
OUTBREAK = {
    "cases": "example",
    "serial_interval": {"pairs": "pairs.csv"},
    "offspring": {"r": 0.75, "k": 0.14},
    "draws": 20,
}


def sha256(content):
    return hashlib.sha256(content).hexdigest()


def members_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture(scope="module")
def wide(tmp_path_factory):
    """A study with a file in every kind of key: inside its folder, beside it, and at an absolute path."""
    base = tmp_path_factory.mktemp("wide")
    folder = base / "study"
    for name in ("study/late", "study/population", "beside", "far"):
        (base / name).mkdir(parents=True)
    weekly_counts(["West"]).to_csv(base / "beside/counts.csv", index=False)
    weekly_counts(["South"], seed=1).to_csv(base / "far/counts.csv", index=False)
    north = weekly_counts(["North"], seed=2)
    north.to_csv(folder / "counts {1}.csv", index=False)
    north.iloc[[200]].assign(count=77).to_csv(folder / "late/revised.csv", index=False)
    people = "region,year,population\nNorth,2010,100000\nSouth,2010,200000\nWest,2010,300000\n"
    (folder / "population/towns.csv").write_text(people)
    (base / "far/doses.csv").write_text("year,doses\n2010,20\n2011,25\n")
    shutil.copy(ROOT / "data/examples/simulated-pairs.csv", folder / "pairs.csv")
    files = ["../beside", str(base / "far/counts.csv"), "counts*.csv", "late/*"]
    item = {"disease": "influenza", "covariates": str(base / "far/doses.csv")}
    write_study(
        folder,
        output="out",
        figures={"dpi": 50},
        sources=[
            {"name": "own", "files": files, "precedence": "late/*.csv"},
            {"name": "idle", "files": "/no"},
        ],
        analyses=[analysis("all", each_disease=[item], population="population/*.csv", memory=[1])],
        comparisons=[{"name": "size", "analysis": "all", "traits": "population"}],
        outbreak_end=OUTBREAK,
    )
    succeeds("run", "validate", "out/comparisons/size-influenza/traits.csv", "out/outbreak_end", cwd=folder)
    succeeds("archive", "study.zip", cwd=folder)
    return folder


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    folder = write_study(tmp_path_factory.mktemp("small"), weekly_counts(["North"]))
    succeeds("run", "tables", cwd=folder)
    succeeds("archive", "study.zip", cwd=folder)
    return folder


@pytest.fixture
def study(small, tmp_path):
    return shutil.copytree(small, tmp_path / "copy")


@pytest.fixture
def members(small):
    return members_of(small / "study.zip")


def edit_index(members, change):
    index = json.loads(members["archive.json"])
    change(index)
    members["archive.json"] = json.dumps(index)


def edit_config(members, change):
    config = yaml.safe_load(members["config/config.yaml"])
    change(config)
    members["config/config.yaml"] = yaml.safe_dump(config)


def add_input(members, name, content):
    members[name] = content
    entry = {"name": name, "original": name, "sha256": sha256(content), "included": True}
    edit_index(members, lambda index: index["inputs"].append(entry))


def verify(members, folder, *arguments):
    (folder / "given.zip").write_bytes(members if isinstance(members, bytes) else zipped(members))
    return command("verify", "given.zip", *arguments, cwd=folder)


def test_an_archive_of_the_checkout_verifies_under_the_wheel_and_fails_once_a_table_is_changed(
    wide, tmp_path
):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    zipfile.ZipFile(tmp_path / f"seasonmemory-{VERSION}-py3-none-any.whl").extractall(tmp_path / "site")
    (tmp_path / "elsewhere").mkdir()
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}

    def under_the_wheel(members):
        (tmp_path / "elsewhere/given.zip").write_bytes(zipped(members))
        arguments = ["-m", "seasonmemory", "verify", "given.zip"]
        return python(ROOT / "tests/warm.py", *arguments, cwd=tmp_path / "elsewhere", env=environment)

    members = members_of(wide / "study.zip")
    tables = len(list(wide.glob("out/**/*.csv")))
    assert b"late/revised.csv" in members["tables/all-influenza/quality.csv"]
    away = wide.parent.rename(wide.parent.with_name("away"))  # so that only the archive's inputs can be read
    try:
        done = under_the_wheel(members)
    finally:
        away.rename(wide.parent)
    assert done.returncode == 0, done.stdout + done.stderr
    assert f"Verified. Of {tables} table(s): {tables} identical," in done.stdout
    assert "seasonmemory's code" not in done.stdout

    name = "tables/all-influenza/fits.csv"
    members[name] = members[name].replace(b"\nSouth,1,", b"\nSouth,2,")
    done = under_the_wheel(members)
    assert done.returncode == 1
    assert (
        "all-influenza/fits.csv is different: it was changed after the archive was made; row " in done.stdout
    )
    assert "column m, is '2' in the archive and '1' in the rerun" in done.stdout
    assert f"{tables - 1} identical, 0 equal to rounding, 1 different" in done.stdout


def test_the_archive_holds_the_inputs_wherever_they_lie_and_every_table(wide):
    members = members_of(wide / "study.zip")
    provenance = json.loads(members["provenance.json"])
    packed = [content for name, content in members.items() if name.startswith("inputs/")]
    assert len(packed) == 7
    assert sorted(map(sha256, packed)) == sorted(one["sha256"] for one in provenance["inputs"])
    assert {name: content for name, content in members.items() if name.startswith("tables/")} == {
        f"tables/{path.relative_to(wide / 'out')}": path.read_bytes() for path in wide.glob("out/**/*.csv")
    }
    assert members["config/original.yaml"] == (wide / "config/config.yaml").read_bytes()
    assert yaml.safe_load(members["config/config.yaml"])["comparisons"][0]["traits"] == "population"
    pins = [line for line in members["requirements.txt"].decode().splitlines() if not line.startswith("#")]
    assert f"pandas=={provenance['versions']['pandas']}" in pins
    assert not any(line.startswith(("seasonmemory", "python=")) for line in pins)


def test_the_same_study_gives_the_same_archive_and_none_is_overwritten(study):
    succeeds("archive", "again.zip", cwd=study)
    assert (study / "again.zip").read_bytes() == (study / "study.zip").read_bytes()
    assert "counts.csv already exists" in the_error(command("archive", "counts.csv", cwd=study))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda study: write_study(study, weekly_counts(["North"], seed=1)), "out of date.*flu/fits.csv"),
        (lambda study: write_study(study, analyses=[analysis(memory=[1])]), "out of date.*flu/fits.csv"),
        (lambda study: (study / "results/flu/fits.csv").write_text("mine"), "deleted: flu/fits.csv\\."),
        (lambda study: (study / "results/flu/fits.csv").unlink(), "deleted: flu/fits.csv\\."),
        (lambda study: (study / "results/UNFINISHED.txt").touch(), "cut short"),
        (lambda study: (study / "counts.csv").unlink(), "no file matches"),
        (lambda study: shutil.rmtree(study / "results"), "holds no results"),
    ],
)
def test_results_that_are_not_current_are_not_packed(study, change, message):
    change(study)
    assert re.search(message, the_error(command("archive", "new.zip", cwd=study)))
    assert not (study / "new.zip").exists()


def test_tables_of_a_removed_analysis_and_the_users_own_are_not_packed(study):
    succeeds("run", "results/new/seasons.csv", cwd=write_study(study, analyses=[analysis("new")]))
    (study / "results/new/notes.csv").write_text("mine")
    succeeds("archive", "new.zip", cwd=study)
    tables = {name for name in members_of(study / "new.zip") if name.startswith("tables/")}
    assert tables == {f"tables/new/{name}.csv" for name in ("seasons", "quality", "gaps", "start_week")}


def test_an_input_that_is_left_out_is_named_and_found_again_by_its_content(study, tmp_path):
    counts = (study / "counts.csv").read_bytes()
    assert "is no input" in the_error(command("archive", "a.zip", "--leave-out", "config", cwd=study))
    succeeds("archive", "a.zip", "--leave-out", study / "counts.csv", cwd=study)
    members = members_of(study / "a.zip")
    assert counts not in members.values()
    assert sha256(counts) in members["README.md"].decode()
    assert f"counts.csv (SHA-256 {sha256(counts)})" in the_error(verify(members, tmp_path))
    (tmp_path / "mine.csv").write_bytes(counts + b"\n")
    assert "No file given with --input" in the_error(verify(members, tmp_path, "--input", "mine.csv"))
    (tmp_path / "mine.csv").write_bytes(counts)
    assert "Verified." in verify(members, tmp_path, "--input", "mine.csv").stdout


def test_nothing_in_an_archive_is_run_and_its_settings_lead_nowhere_else(members, tmp_path):
    """Each planted file would leave a trace if it were used."""
    trace = tmp_path / "trace"
    code = f"open({str(trace)!r}, 'w')\n".encode()
    planted = ["Snakefile", "workflow/Snakefile", "random.py", "sitecustomize.py", "scripts/fit_memory.py"]
    members |= dict.fromkeys([*planted, "../random.py", str(trace)], code)
    members["profiles/default/config.yaml"] = f"directory: {trace}\n"
    members[".snakemake/iocache/latest.pkl"] = f"cbuiltins\nopen\n(V{trace}\nVw\ntR."
    for name in [*planted, "__init__.py"]:
        add_input(members, f"inputs/{name}", code)
    outward = {
        "output": str(trace),
        "download": {"idwr": {"folder": str(trace), "urls": "not an address"}},
        "figures": {"style": {"backend": "module://inputs"}},
    }
    edit_config(members, lambda config: config.update(outward))
    provenance = json.loads(members["provenance.json"])
    provenance["versions"]["numpy"] = "1.0\x1b[2J\nVerified."
    members["provenance.json"] = json.dumps(provenance | {"code_sha256": "abc"})
    (tmp_path / "given.zip").write_bytes(zipped(members))
    environment = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    environment |= {"HOME": str(tmp_path), "TMPDIR": str(tmp_path), "SNAKEMAKE_PROFILE": "a-cluster"}
    done = succeeds("verify", "given.zip", cwd=tmp_path, env=environment)
    assert [path.name for path in tmp_path.iterdir()] == ["given.zip"]
    assert "  numpy: 1.0\\x1b[2J Verified. in the archive" in done.stdout
    assert "  seasonmemory's code: abc in the archive" in done.stdout
    assert "pandas" not in done.stdout


def test_a_table_that_the_inputs_do_not_give_fails_though_its_checksum_fits(members, tmp_path):
    name = "tables/flu/seasons.csv"
    members[name] = members[name].replace(b"North,2010,", b"North,1910,")
    members["tables/flu/invented.csv"] = b"a\n1\n"
    tables = [{"name": one, "sha256": sha256(members[one])} for one in members if one.startswith("tables/")]
    edit_index(members, lambda index: index.update(tables=tables))
    done = verify(members, tmp_path)
    assert done.returncode == 1
    assert "flu/seasons.csv is different: row " in done.stdout
    assert "flu/invented.csv is different: the rerun did not make it." in done.stdout
    assert done.stdout.endswith("2 different.\n")


def refusal(members, folder):
    """The message with which an archive is refused before anything runs."""
    (folder / "given.zip").write_bytes(members if isinstance(members, bytes) else zipped(members))
    with pytest.raises(InputError) as raised, open_archive(folder / "given.zip") as archive:
        archive.study()
        archive.unpack_inputs(folder / "run", {})
    return str(raised.value)


@pytest.mark.parametrize(
    "path", ["{own}", "../own.csv", "~/own.csv", "inputs/../../*", "inputs/**", "own.csv"]
)
@pytest.mark.parametrize(
    "settings",
    [
        lambda path: {"sources": [{"name": "own", "files": [path]}]},
        lambda path: {"analyses": [analysis(population=path)]},
        lambda path: {"analyses": [analysis(covariates=path)]},
        lambda path: {"comparisons": [{"name": "c", "analysis": "flu", "traits": path}]},
        lambda path: {"outbreak_end": OUTBREAK | {"cases": path}},
        lambda path: {"outbreak_end": OUTBREAK | {"serial_interval": {"pairs": path}}},
    ],
)
def test_a_config_may_name_only_the_archives_inputs(members, tmp_path, settings, path):
    path = path.format(own=tmp_path / "own.csv")
    edit_config(members, lambda config: config.update(settings(path)))
    assert f"names '{path}', which is not among its inputs" in refusal(members, tmp_path)


def test_a_path_cannot_hide_in_each_disease_nor_code_in_yaml(members, tmp_path):
    entry = analysis(each_disease=[{"disease": "influenza", "population": "../own.csv"}])
    edit_config(members, lambda config: config.update(analyses=[entry]))
    assert "`each_disease`" in refusal(members, tmp_path)
    members["config/config.yaml"] = f"title: !!python/object/apply:os.mkdir [{tmp_path / 'trace'}]"
    assert "could not determine a constructor" in refusal(members, tmp_path)
    assert not (tmp_path / "trace").exists()


@pytest.mark.parametrize(
    "name",
    [
        "../a",
        "inputs/../../a",
        "inputs/..\\a",
        "inputs/C:a",
        "inputs//a",
        "inputs/nul",
        "random.py",
        "inputs",
    ],
)
def test_an_input_must_lie_inside_inputs(members, tmp_path, name):
    add_input(members, name, b"x")
    assert "is not a plain path inside inputs/" in refusal(members, tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["given.zip"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda members: members.pop("archive.json"), "it lacks archive.json"),
        (lambda members: members.pop("tables/flu/fits.csv"), "it lacks tables/flu/fits.csv"),
        (lambda members: members.update({"tables/flu/more.csv": "a"}), "does not list tables/flu/more.csv"),
        (lambda members: members.update({"inputs/1/counts.csv": "a"}), "counts.csv was changed after"),
        (lambda members: members.update({"archive.json": "[" * 10**5}), "archive.json is damaged"),
        (lambda members: members.update({"provenance.json": "{}"}), "'versions' is required"),
        (lambda members: members.update({"config/config.yaml": "- a"}), "config.yaml is damaged"),
        (lambda members: edit_index(members, lambda index: index.update(format=2)), "newer seasonmemory"),
        (lambda members: edit_index(members, lambda index: index.update(tables=[])), "at least 1 item"),
        (lambda members: members.update({"archive.json": bytes(33 * 2**20)}), "archive.json is too large"),
    ],
)
def test_a_damaged_archive_is_refused_with_its_fault(members, tmp_path, change, message):
    change(members)
    assert message in refusal(members, tmp_path)


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize(
    ("attributes", "message"),
    [
        ({"external_attr": stat.S_IFLNK << 16}, "is a link"),
        ({"compress_type": zipfile.ZIP_BZIP2}, "another method than deflate"),
        ({"flag_bits": 1}, "encrypted"),
        ({"file_size": 3 * 2**30}, "is too large"),
        ({"file_size": 10}, "cannot be unpacked"),
        ({"filename": "tables/flu/fits.csv"}, "tables/flu/fits.csv twice"),
    ],
)
def test_links_bombs_and_doubles_are_refused(members, tmp_path, attributes, message):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
        for name, value in attributes.items():
            setattr(archive.getinfo("inputs/1/counts.csv"), name, value)
    assert message in refusal(content.getvalue(), tmp_path)


def test_a_download_that_is_cut_short_is_refused(small, tmp_path):
    assert "cut short" in the_error(verify((small / "study.zip").read_bytes()[:-100], tmp_path))


@pytest.mark.parametrize(
    ("archived", "rerun", "agreement", "detail"),
    [
        ("a\r\n1\r\n", "a\n1\n", "identical", ""),
        ("a\nin /far/x.csv\n", "a\nin inputs/1/far/x.csv\n", "identical", ""),
        ("a\n1\n", "b,a\n2,1\n", "identical", "the rerun adds the column(s) b"),
        ("a\n0.1000000001\n", "a\n0.1\n", "equal to rounding", ""),
        ("a\n1e-17\n", "a\n0.0\n", "equal to rounding", ""),
        ("a\n0.100001\n", "a\n0.1\n", "different", "row 2, column a, is '0.100001' in the archive"),
        ("a\n100000001.0\n", "a\n100000000.0\n", "different", "1 cell(s) differ, in a"),
        ("a\n007\n", "a\n7\n", "different", "'007'"),
        ("a,b\n1,\n", "a,b\n1,0\n", "different", "column b, is '' in the archive and '0' in the rerun"),
        ("a\nnan\n", "a\n1.5\n", "different", "'nan'"),
        ("a\n1\n", "a\n1\n2\n", "different", "in the archive it ends after row 2"),
        ("a\n1\n2\n", "a\n1\n", "different", "in the rerun it ends after row 2"),
        ("a,b\n1,2\n", "a\n1\n", "different", "the rerun has no column 'b'"),
        ("a\n1,2\n", "a\n1\n", "different", "row 2 has 2 cells"),
        ("", "a\n", "different", "empty"),
    ],
)
def test_tables_are_identical_equal_to_rounding_or_different(archived, rerun, agreement, detail):
    paths = OriginalPaths(
        [Input(name="inputs/1/far/x.csv", original="/far/x.csv", sha256="0" * 64, included=True)]
    )
    outcome = compare_tables(archived.encode(), rerun.encode(), paths)
    assert outcome.agreement == agreement
    assert detail in outcome.detail


PARTS = st.lists(st.text("ab_.{:\\ ", min_size=1, max_size=2), min_size=1, max_size=3).map("/".join)
PATHS = st.tuples(st.sampled_from(["", "/", "../", "../../"]), PARTS).map("".join).map(os.path.normpath)


@given(st.sets(PATHS.filter(lambda path: Path(path).name not in ("", "..")), max_size=14))
def test_inputs_keep_their_order_and_stay_apart_under_safe_names(paths):
    stored = stored_names(paths)
    assert [stored[path] for path in sorted(paths)] == sorted(set(stored.values()))
    for path, name in stored.items():
        Input(name=name, original=path, sha256="0" * 64, included=True)


def test_a_new_key_of_the_type_filepath_is_found_without_being_listed():
    class Inner(Section):
        style: FilePath | dict[str, str] | None = None
        by_region: dict[str, list[FilePath]] = {}
        title: str = "a.csv"

    class Outer(Section):
        items: list[Inner]

    outer = Outer(items=[{"style": "a.mplstyle"}, {"style": {"font": "b"}, "by_region": {"N": ["c.csv"]}}])
    assert paths_in(outer) == [("items[0].style", "a.mplstyle"), ("items[1].by_region.N", "c.csv")]
    assert paths_in(parse_study({"outbreak_end": OUTBREAK}, "config").models["outbreak_end"]) == [
        ("serial_interval.pairs", "pairs.csv")
    ]

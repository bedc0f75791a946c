"""Packing, unpacking and comparing, on results that stand in for those of a run."""

import hashlib
import io
import json
import zipfile
from pathlib import Path

import pytest
import yaml
from stand_in_runs import INPUTS, plan_of, publish, write_inputs

from seasonmemory import InputError
from seasonmemory.io.storage import write_text
from seasonmemory.pipeline.archive.comparing import OriginalPaths, compare_tables
from seasonmemory.pipeline.archive.file_keys import paths_in
from seasonmemory.pipeline.archive.index import Input, Table, safe_part
from seasonmemory.pipeline.archive.packing import pack, stored_names
from seasonmemory.pipeline.archive.unpacking import Archive, files_by_checksum, open_archive
from seasonmemory.pipeline.manifest import Manifest

RESULTS = Path("results")
PROVENANCE = {"versions": {"python": "3.11", "seasonmemory": "0.3", "numpy": "2.0"}, "code_sha256": "abc"}
NO_CHECKSUM = "0" * 64


@pytest.fixture
def study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_inputs()
    Path("config.yaml").write_text("as written")
    finish(plan_of())


def finish(plan):
    publish(RESULTS, "draw_figures/flu", {"flu/a.svg": "figure"})
    publish(RESULTS, "fit_memory/removed", {"removed/fits.csv": "old"})
    publish(RESULTS, "fit_memory/flu", {"flu/fits.csv": "table"}, plan)
    publish(RESULTS, "record_provenance", {"provenance.json": json.dumps(PROVENANCE)}, plan)


def packed(*leave_out, plan=None):
    content, _ = pack(plan or plan_of(), Path("config.yaml"), list(leave_out))
    file = zipfile.ZipFile(io.BytesIO(content))
    return {name: file.read(name).decode() for name in file.namelist()}


def zip_of(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as file:
        for name, text in members.items():
            file.writestr(name, text)
    return zipfile.ZipFile(content)


def opened(members):
    return Archive(zip_of(members), "a.zip")


def test_the_members_of_an_archive(study):
    members = packed()
    records = ["README.md", "archive.json", "config/config.yaml", "config/original.yaml"]
    inputs = [f"inputs/1/{name}" for name in INPUTS]
    assert list(members) == [*records, *inputs, "provenance.json", "requirements.txt", "tables/flu/fits.csv"]
    assert members["config/original.yaml"] == "as written"
    assert [line for line in members["requirements.txt"].splitlines() if line[0] != "#"] == ["numpy==2.0"]
    assert "left out" not in members["README.md"]
    index = json.loads(members["archive.json"])
    assert index["format"] == 1
    assert index["tables"] == [
        {"name": "tables/flu/fits.csv", "sha256": hashlib.sha256(b"table").hexdigest()}
    ]
    assert dict(paths_in(opened(members).study())) == {
        "output": "results",
        "sources[0].files": "inputs/1/counts.csv",
        "sources[1].files": "inputs/1/other.csv",
        "analyses[0].population": "inputs/1/people.csv",
        "analyses[0].covariates": "inputs/1/doses.csv",
        "comparisons[0].traits": "inputs/1/traits.csv",
    }


def test_members_are_plain_readable_files_without_a_clock_time(study):
    Path("a.zip").write_bytes(pack(plan_of(), Path("config.yaml"), [])[0])
    with zipfile.ZipFile("a.zip") as file:
        found = {(entry.external_attr, entry.date_time[0]) for entry in file.infolist()}
    assert found == {(0o100644 * 65536, 1980)}
    with open_archive(Path("a.zip")) as archive:
        assert archive.provenance.code_sha256 == "abc"


def test_patterns_of_precedence_follow_the_files_into_the_archive(study):
    write_text(Path("new/counts.csv"), "newer")
    source = {"name": "own", "files": ["counts.csv", "new/*.csv"], "precedence": ["new/*", "counts*"]}
    plan = plan_of(sources=[source, {"name": "other", "files": ["other.csv"]}])
    finish(plan)
    stored = yaml.safe_load(packed(plan=plan)["config/config.yaml"])["sources"][0]
    assert stored["files"] == ["inputs/1/counts.csv", "inputs/1/new/counts.csv"]
    assert stored["precedence"] == ["inputs/?/new/*", "counts*"]


def mark_out_of_date():
    manifest = Manifest.read(RESULTS)
    manifest.out_of_date.add("fit_memory/flu")
    manifest.save()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (mark_out_of_date, "out of date"),
        (lambda: Path("doses.csv").write_text("revised"), "flu/fits.csv"),
        (lambda: Path("results/flu/fits.csv").unlink(), "flu/fits.csv"),
        (lambda: Path("results/UNFINISHED.txt").touch(), "cut short"),
        (lambda: publish(RESULTS, "fit_memory/flu", {}), "holds no results"),
        (lambda: publish(RESULTS, "record_provenance", {}), "holds no results"),
    ],
)
def test_only_whole_and_current_results_are_packed(study, change, words):
    change()
    with pytest.raises(InputError, match=words):
        packed()


def test_an_input_that_is_left_out_must_be_supplied(study):
    members = packed("people.csv")
    assert "inputs/1/people.csv" not in members
    assert members["README.md"].endswith("  inputs/1/people.csv\n")
    archive = opened(members)
    with pytest.raises(InputError, match="Give them with --input"):
        archive.unpack_inputs(Path("rerun"), {})
    with pytest.raises(InputError, match="No file given with --input has that content"):
        archive.unpack_inputs(Path("rerun"), files_by_checksum(["doses.csv"]))
    archive.unpack_inputs(Path("rerun"), files_by_checksum(["people.csv"]))
    for name in INPUTS:
        assert Path("rerun/inputs/1", name).read_text() == Path(name).read_text()


def test_a_folder_leaves_out_all_in_it_and_a_typo_is_refused(study):
    assert not [name for name in packed(".") if name.startswith("inputs/")]
    with pytest.raises(InputError, match="is no input of this study"):
        packed("config.yaml")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"archive.json": "{"}, "archive.json is damaged"),
        ({"archive.json": "[" * 100_000}, "archive.json is damaged"),
        ({"archive.json": '{"format": 0}'}, "reads format 1"),
        ({"archive.json": '{"format": 2}'}, "reads format 1"),
        ({"provenance.json": None}, "it lacks provenance.json"),
        ({"tables/flu/fits.csv": None}, "it lacks tables/flu/fits.csv"),
        ({"tables/more.csv": ""}, "does not list tables/more.csv"),
        ({"inputs/1/doses.csv": "revised"}, "doses.csv was changed"),
        ({"config/config.yaml": "[]"}, "config.yaml is damaged"),
    ],
)
def test_a_changed_archive_is_refused(study, changes, words):
    members = {name: text for name, text in (packed() | changes).items() if text is not None}
    with pytest.raises(InputError, match=words):
        archive = opened(members)
        archive.unpack_inputs(Path("rerun"), {})
        archive.study()


@pytest.mark.parametrize(
    ("name", "limit"),
    [
        ("README.md", "2,147,483,648"),
        ("inputs/1/doses.csv", "268,435,456"),
        ("archive.json", "33,554,432"),
        ("config/config.yaml", "2,000,000"),
    ],
)
def test_a_member_that_declares_too_large_a_size_is_not_read(study, name, limit):
    file = zip_of(packed())
    file.getinfo(name).file_size = int(limit.replace(",", "")) + 1
    with pytest.raises(InputError, match=f"passes the limit of {limit} bytes"):
        archive = Archive(file, "a.zip")
        archive.unpack_inputs(Path("rerun"), {})
        archive.study()


def test_an_input_that_changes_while_it_is_packed_is_refused(study):
    plan = plan_of()
    plan.checksums(INPUTS)
    Path("doses.csv").write_text("revised")
    with pytest.raises(InputError, match=r"doses\.csv changed while it was packed"):
        packed(plan=plan)


def test_inputs_from_elsewhere_or_with_unsafe_names_get_folders_of_their_own():
    assert stored_names(["z.csv", "data/a.csv", "../../b.csv", "/data/a.csv", "data/b?.csv"]) == {
        "../../b.csv": "inputs/1/b.csv",
        "/data/a.csv": "inputs/2/data/a.csv",
        "data/a.csv": "inputs/3/data/a.csv",
        "data/b?.csv": "inputs/4/data/b_.csv",
        "z.csv": "inputs/5/z.csv",
    }
    assert list(map(safe_part, ["..", "", "con.csv", "a{b}"])) == ["._", "_", "_con.csv", "a_b_"]


@pytest.mark.parametrize("name", ["tables", "inputs/a.csv", "tmp/a.csv", "tables/../a.csv", "tables//a.csv"])
def test_a_table_must_have_a_plain_path_in_its_folder(name):
    with pytest.raises(ValueError, match="not a plain path inside tables/"):
        Table(name=name, sha256=NO_CHECKSUM)


@pytest.mark.parametrize(
    ("archived", "rerun", "agreement"),
    [
        ("1.5", "1.5000014", "equal to rounding"),
        ("1.5", "1.5000016", "different"),
        ("0", "9e-13", "equal to rounding"),
        ("0", "2e-12", "different"),
        ("7", "7.0", "equal to rounding"),
        ("7", "007", "different"),
        ("10000000.0", "10000001.0", "different"),
        ("10000001.0", "10000000.0", "different"),
        ("ok", "weak", "different"),
        ("in data/a.csv.gz", "in inputs/1/a.csv.gz", "identical"),
    ],
)
def test_cells_agree_only_within_the_stated_tolerances(archived, rerun, agreement):
    originals = {"inputs/1/a.csv": "other.csv", "inputs/1/a.csv.gz": "data/a.csv.gz"}
    inputs = [
        Input(name=name, original=path, sha256=NO_CHECKSUM, included=True) for name, path in originals.items()
    ]
    outcome = compare_tables(f"a\n{archived}\n".encode(), f"a\n{rerun}\n".encode(), OriginalPaths(inputs))
    assert outcome.agreement == agreement


@pytest.mark.parametrize(
    ("archived", "rerun", "detail"),
    [
        (
            b"a,b,c\n1,1.5,2\n3,4,5\n",
            b"a,b,c\n1,1.5000001,9\n3,9,9\n",
            "row 2, column c, is '2' in the archive and '9' in the rerun; 3 cell(s) differ, in c, b",
        ),
        (b"a\n1\n", b"a\n1\n2\n", "in the archive it ends after row 2"),
        (b"a\n1\n2\n3\n", b"a\n1\n2\n", "in the rerun it ends after row 3"),
        (b"", b"a\n", "it is empty in the archive"),
        (b"a,b\n", b"a\n", "the rerun has no column 'b'"),
        (b"a\n1\n", b"b,a\n2,1\n", "the rerun adds the column(s) b"),
        (b"a\n1,2\n", b"a\n1\n", "it cannot be read as CSV (row 2 has 2 cells under 1 columns)"),
        (b"a,b\n1\n", b"a,b\n1,2\n", "it cannot be read as CSV (row 2 has 1 cells under 2 columns)"),
        (b"\xff", b"a\n", "it cannot be read as CSV ('utf-8' codec"),
    ],
)
def test_the_place_and_the_extent_of_a_difference_are_named(archived, rerun, detail):
    assert compare_tables(archived, rerun, OriginalPaths([])).detail.startswith(detail)


@pytest.mark.parametrize(("columns", "agreement"), [(1000, "equal to rounding"), (300_000, "different")])
def test_lines_are_compared_up_to_a_mebibyte(columns, agreement):
    archived, rerun = (f"{'abc,' * columns}z\n{'1,' * columns}{last}\n".encode() for last in ("2", "2.0"))
    assert compare_tables(archived, rerun, OriginalPaths([])).agreement == agreement

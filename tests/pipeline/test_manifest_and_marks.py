"""The list of files that seasonmemory made, and the marks on those that are out of date."""

import hashlib
import json

import pytest
from stand_in_runs import publish, texts_in

from seasonmemory import InputError
from seasonmemory.io.storage import write_text
from seasonmemory.pipeline.manifest import MANIFEST, UNKNOWN, Manifest, kept_copies, original_name
from seasonmemory.pipeline.marks import marks_are_right, stale_files, write_marks


def sha256(text):
    return hashlib.sha256(text.encode()).hexdigest()


def test_the_stored_form(tmp_path):
    stored = {
        "format": 1,
        "jobs": {"fit": {"a.csv": "1"}},
        "made_from": {"fit": "2"},
        "out_of_date": ["fit"],
        "unclaimed": ["b.csv"],
    }
    manifest = Manifest(tmp_path, {"fit": {"a.csv": "1"}}, {"fit": "2"}, {"fit"}, {"b.csv"})
    manifest.save()
    assert json.loads((tmp_path / MANIFEST).read_bytes()) == stored
    assert Manifest.read(tmp_path) == manifest


@pytest.mark.parametrize("text", ["{", "[]", '{"format": 0, "jobs": {}}', '{"format": 2, "jobs": {}}'])
def test_a_damaged_or_newer_manifest_is_refused(tmp_path, text):
    (tmp_path / MANIFEST).write_text(text)
    with pytest.raises(InputError, match="damaged or from a newer"):
        Manifest.read(tmp_path)


def test_names_that_lead_out_of_the_folder_are_dropped(tmp_path):
    names = ["a/b.csv", "../b.csv", str(tmp_path / "b.csv")]
    Manifest(tmp_path, {"fit": dict.fromkeys(names, "1")}).save()
    assert Manifest.read(tmp_path).jobs == {"fit": {"a/b.csv": "1"}}


def test_a_job_replaces_its_files_and_removes_those_that_it_no_longer_makes(tmp_path):
    publish(tmp_path, "fit", {"a.csv": "1", "old/b.csv": "2", "edited.csv": "3", "history.json": "4"})
    publish(tmp_path, "draw", {"c.svg": "5"})
    (tmp_path / "edited.csv").write_text("mine")
    manifest = publish(tmp_path, "fit", {"a.csv": "6"})
    assert texts_in(tmp_path) == {"a.csv": "6", "edited.csv": "mine", "history.json": "4", "c.svg": "5"}
    assert not (tmp_path / "old").exists()
    assert manifest.jobs["fit"] == {"a.csv": sha256("6"), "history.json": sha256("4")}


def test_a_file_belongs_to_the_last_job_that_made_it(tmp_path):
    publish(tmp_path, "fit", {"a.csv": "1"})
    assert publish(tmp_path, "draw", {"a.csv": "2"}).jobs == {"fit": {}, "draw": {"a.csv": sha256("2")}}


def test_an_edit_is_kept_under_a_name_that_no_other_file_has(tmp_path, caplog):
    publish(tmp_path, "fit", {"a.csv": "1"})
    copy = f"a.edited-{sha256('mine')[:8]}"
    (tmp_path / "a.csv").write_text("mine")
    (tmp_path / f"{copy}.csv").write_text("edited further")
    publish(tmp_path, "fit", {"a.csv": "2"})
    assert texts_in(tmp_path) == {"a.csv": "2", f"{copy}.csv": "edited further", f"{copy}_.csv": "mine"}
    assert f"is kept as {copy}_.csv" in caplog.text
    assert [original_name(path.name) for path in kept_copies(tmp_path / "a.csv")] == ["a.csv", "a.csv"]


def test_the_history_is_replaced_without_a_copy(tmp_path):
    (tmp_path / "history.json").write_text("1")
    publish(tmp_path, "report", {"history.json": "2"})
    assert texts_in(tmp_path) == {"history.json": "2"}


@pytest.mark.parametrize(("names", "words"), [(["a.csv"], "a.csv was not"), (["a.csv", "b"], "b were not")])
def test_the_users_files_are_not_replaced(tmp_path, names, words):
    for name in names:
        (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match=words):
        publish(tmp_path, "fit", dict.fromkeys(names, "made"))
    assert texts_in(tmp_path) == dict.fromkeys(names, "mine")


def test_nor_is_a_folder_that_took_the_place_of_a_result(tmp_path):
    (tmp_path / "a.csv").mkdir()
    with pytest.raises(InputError, match="not made by seasonmemory"):
        Manifest(tmp_path, {"fit": {"a.csv": "1"}}).make_way(["a.csv"])


def test_a_name_in_another_case_is_a_result_only_if_it_is_the_same_file(tmp_path):
    (tmp_path / "A.csv").write_text("mine")
    if (tmp_path / "a.csv").exists():
        pytest.skip("this file system ignores case")
    manifest = Manifest(tmp_path, {"fit": {"a.csv": sha256("mine")}})
    with pytest.raises(InputError, match="not made by seasonmemory"):
        manifest.make_way(["A.csv"])
    (tmp_path / "a.csv").hardlink_to(tmp_path / "A.csv")
    manifest.assign("fit", {"A.csv": "1"})
    assert manifest.jobs == {"fit": {"A.csv": "1"}}


def test_results_without_a_checksum_are_kept_unless_the_new_ones_equal_them(tmp_path, caplog):
    names = ["same.csv", "other.csv", "dropped.csv"]
    for name in names:
        (tmp_path / name).write_text("1")
    manifest = Manifest(tmp_path, {"fit": dict.fromkeys(names, UNKNOWN), "draw": {"c.svg": "2"}})
    assert manifest.without_checksums() == names
    manifest.save()
    manifest = publish(tmp_path, "fit", {"same.csv": "1", "other.csv": "2"})
    copy = f"other.edited-{sha256('1')[:8]}.csv"
    assert texts_in(tmp_path) == {"same.csv": "1", "other.csv": "2", copy: "1", "dropped.csv": "1"}
    assert manifest.unclaimed == {"dropped.csv"}
    assert "was edited" not in caplog.text
    assert publish(tmp_path, "fit", {"dropped.csv": "1"}).unclaimed == set()


def test_damage_is_an_edit_or_a_deletion_but_not_a_change_of_line_ends(tmp_path):
    manifest = publish(tmp_path, "fit", dict.fromkeys(["edited", "deleted", "windows", "same"], "1\n"))
    (tmp_path / "edited").write_text("2\n")
    (tmp_path / "deleted").unlink()
    (tmp_path / "windows").write_bytes(b"1\r\n")
    assert manifest.damaged("fit") == ["edited", "deleted"]
    assert stale_files(manifest) == ["edited"]


def listed_in(mark):
    return mark.read_text().partition("\n\n")[2].split()


def test_stale_files_are_listed_at_the_top_and_in_their_folders_until_they_are_remade(tmp_path):
    write_marks(Manifest(tmp_path), unfinished=False)
    publish(tmp_path, "draw", {"flu/c.svg": "1"})
    manifest = publish(tmp_path, "sum", {"flu/a.csv": "1", "b.csv": "1", "history.json": "1"})
    assert marks_are_right(manifest)
    manifest.out_of_date.add("sum")
    assert not marks_are_right(manifest)
    assert write_marks(manifest, unfinished=False) == ["b.csv", "flu/a.csv"]
    assert marks_are_right(manifest)
    assert listed_in(tmp_path / "OUT-OF-DATE.txt") == ["b.csv", "flu/a.csv"]
    assert listed_in(tmp_path / "flu/OUT-OF-DATE.txt") == ["a.csv"]
    (tmp_path / "flu/c.svg").write_text("edited")
    assert not marks_are_right(manifest)
    publish(tmp_path, "draw", {})
    manifest = publish(tmp_path, "sum", {"b.csv": "2"})
    assert write_marks(manifest, unfinished=True) == []
    assert set(texts_in(tmp_path)) == {"b.csv", "flu/c.svg", "history.json", "UNFINISHED.txt"}
    assert not marks_are_right(manifest)


@pytest.mark.parametrize(("language", "is_english"), [("en", True), ("ja", False)])
def test_a_stale_report_gets_one_banner_in_its_language(tmp_path, language, is_english):
    page = f'<html lang="{language}"><body><script>"<body>"</script>'
    manifest = publish(tmp_path, "build_report", {"report.html": page})
    manifest.out_of_date.add("build_report")
    for _ in range(2):
        write_marks(manifest, unfinished=False)
    flagged = texts_in(tmp_path)["report.html"]
    assert flagged.count('id="out-of-date"') == 1
    assert ("This report is out of date" in flagged) == is_english
    assert Manifest.read(tmp_path).damaged("build_report") == []


def test_an_edited_report_gets_no_banner(tmp_path):
    manifest = publish(tmp_path, "build_report", {"report.html": "<body>made"})
    write_text(tmp_path / "report.html", "<body>mine")
    assert write_marks(manifest, unfinished=False) == ["report.html"]
    assert texts_in(tmp_path)["report.html"] == "<body>mine"


def test_a_banner_does_not_vouch_for_a_report_that_may_have_been_edited(tmp_path):
    write_text(tmp_path / "report.html", "<body>")
    manifest = Manifest(tmp_path, {"build_report": {"report.html": UNKNOWN}})
    write_marks(manifest, unfinished=False)
    assert "out of date" in texts_in(tmp_path)["report.html"]
    assert manifest.without_checksums() == ["report.html"]

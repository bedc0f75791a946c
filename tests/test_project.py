"""Files that must stay in step with each other."""

import ast
import doctest
import inspect
import json
import os
import pickle
import re
import shutil
import subprocess
import sys
import tomllib
from importlib import metadata

import jsonschema
import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from support import ROOT, python, succeeds

import seasonmemory
from seasonmemory.io.storage import write_text
from seasonmemory.models.study import parse_study
from seasonmemory.pipeline.versions import LIBRARIES

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
PAGES = [
    *ROOT.glob("*.md"),
    *(ROOT / "docs").glob("*.md"),
    ROOT / "data/README.md",
    ROOT / "results/README.md",
]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def test_the_conda_environment_and_the_pins_agree_with_pyproject():
    environment = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    listed = [re.sub("-base", "", one) for one in environment[1:-2] + environment[-1]["pip"]]
    assert sorted(listed) == sorted(PROJECT["dependencies"])
    assert f"python{PROJECT['requires-python']}" in environment
    lines = re.findall(r"^([\w.-]+)==(\S+)", (ROOT / "constraints.txt").read_text(), re.MULTILINE)
    pins = {canonicalize_name(name): version for name, version in lines}
    extras = [text for group in PROJECT["optional-dependencies"].values() for text in group]
    for requirement in map(Requirement, PROJECT["dependencies"] + extras):
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier
    assert (
        yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))["version"] == PROJECT["version"]
    )


@pytest.mark.parametrize("tool", ["write_config_reference.py", "write_table_reference.py"])
def test_the_generated_references_are_current(tool):
    # In a process of its own, since the config's docstrings can be read only at its first import.
    files = f"runpy.run_path({str(ROOT / 'tools' / tool)!r})['generated_files']()"
    code = f"import pickle, runpy, sys; pickle.dump({files}, sys.stdout.buffer)"
    for path, text in pickle.loads(subprocess.check_output([sys.executable, "-c", code])).items():
        assert path.read_text(encoding="utf-8") == text, "run `make schema`"


def test_the_schema_accepts_the_ready_configs_and_no_mistyped_key():
    schema = json.loads((ROOT / "workflow/schemas/config.schema.json").read_bytes())
    for path in (ROOT / "config").glob("*.yaml"):
        jsonschema.validate(yaml.safe_load(path.read_text(encoding="utf-8")), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"closure": {"r_0": 2}}, schema)


def test_every_public_function_has_an_example_and_a_place_in_the_docs():
    page = (ROOT / "docs/library.md").read_text(encoding="utf-8")
    for name in set(seasonmemory.__all__) - {"InputError"}:
        assert ">>>" in inspect.getdoc(getattr(seasonmemory, name))
        assert f"`{name}(" in page


def test_the_library_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(blocks(ROOT / "docs/library.md", "python")[0], {})
    assert "followed by a small one" in capsys.readouterr().out


def test_the_notebook_example_runs(tmp_path, monkeypatch, capsys):
    succeeds("init", ".", cwd=tmp_path)
    succeeds("run", "results/measles/summary.csv", cwd=tmp_path)
    monkeypatch.chdir(tmp_path)
    cells = blocks(ROOT / "docs/library.md", "python")[1:]
    exec("\n".join(cells), {})
    printed = capsys.readouterr().out
    assert all(output in printed for output in blocks(ROOT / "docs/library.md", "text"))
    assert (tmp_path / "london.pdf").read_bytes().startswith(b"%PDF")

    names = {"load_results": seasonmemory.load_results}
    for example in doctest.DocTestParser().get_examples(seasonmemory.load_results.__doc__):
        exec(example.source, names)
    assert "Leeds" in set(names["measles"].summary["region"])


@pytest.mark.parametrize(
    "name", ["tutorial", "paper", "dynamics", "sirs", "closure", "outbreak-end", "city", "download"]
)
def test_configs_in_the_docs_are_valid(name):
    study = parse_study(yaml.safe_load(blocks(ROOT / "docs" / f"{name}.md", "yaml")[0]), name)
    assert study.analyses or study.models or study.download


def test_the_tutorials_table_reads_as_shown(tmp_path):
    table, printed = blocks(ROOT / "docs/tutorial.md", "csv")
    (tmp_path / "a.csv").write_text(table, encoding="utf-8")
    assert succeeds("read", tmp_path / "a.csv").stdout.startswith(printed)


def test_links_in_the_docs_lead_somewhere():
    for page in PAGES:
        text = page.read_text(encoding="utf-8")
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", text):
            path = page.parent / target if target else page
            assert path.exists(), f"{page.name}: {target}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings]
                assert anchor in anchors, f"{page.name}: {target}#{anchor}"
        for name in re.findall(r"`((?:tests|benchmarks|tools|src)/[\w/]+\.py)`", text):
            assert (ROOT / name).exists(), f"{page.name}: {name}"


@pytest.mark.parametrize("folder", ["benchmarks", "tools"])
def test_the_benchmarks_and_tools_import_only_what_exists(folder):
    imports = [
        node
        for path in (ROOT / folder).glob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("seasonmemory")
    ]
    assert imports
    for node in imports:
        exec(ast.unparse(node), {})


def test_a_job_that_draws_nothing_imports_no_slow_library():
    code = f"import runpy, sys; runpy.run_path({str(ROOT / 'scripts/fit_memory.py')!r}); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "pandas" in loaded
    assert not {"matplotlib", "statsmodels", "snakemake"} & set(loaded)


def test_every_library_that_can_shape_a_result_has_its_version_watched():
    texts = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "src").rglob("*.py"))
    imported = set(re.findall(r"^\s*(?:from (\w+)[\w.]* )?import (\w+)", texts, re.MULTILINE))
    providers = metadata.packages_distributions()
    used = {
        canonicalize_name(name) for source, module in imported for name in providers.get(source or module, [])
    }
    shape_nothing = {
        "seasonmemory",
        "cycler",
        "filelock",
        "markupsafe",
        "platformdirs",
        "requests",
        "rich",
        "typer",
        "urllib3",
    }
    read_without_import = {"matplotlib-fontja"}
    assert used - shape_nothing == set(LIBRARIES) - read_without_import


def test_the_manual_shows_the_rule_graph_as_snakemake_gives_it():
    done = python("-m", "snakemake", "--rulegraph", "mermaid-js", cwd=ROOT)

    def edges(graph):
        names = dict(re.findall(r"(id\d+)\[(\w+)\]", graph))
        return {(names[first], names[second]) for first, second in re.findall(r"(id\d+) --> (id\d+)", graph)}

    assert ("fit_memory", "weigh_evidence") in edges(done.stdout)
    assert edges(blocks(ROOT / "docs/running.md", "mermaid")[0]) == edges(done.stdout)


@pytest.mark.parametrize("has_shared", [True, False])
def test_ci_runs_in_any_clone_and_says_what_it_left_out(tmp_path, has_shared):
    """With stand-ins for the programs that it calls."""
    for name in ("bin/make", "bin/chromium", "bin/pdflatex", "clone/.venv/bin/python"):
        write_text(tmp_path / name, '#!/bin/sh\necho "$(basename "$0") $*"\n')
        (tmp_path / name).chmod(0o755)
    shutil.copytree(ROOT / ".ci", tmp_path / "clone/.ci")
    if has_shared:
        (tmp_path / "shared").mkdir()
    environment = os.environ | {"PATH": f"{tmp_path / 'bin'}:{os.environ['PATH']}"}
    said = subprocess.check_output([tmp_path / "clone/.ci/run"], env=environment, text=True)
    assert {"make lint", "make test"} <= set(said.splitlines())
    assert ("check.py" in said) == has_shared
    assert ("left out" in said) != has_shared


def test_only_the_minor_version_of_snakemake_that_the_tests_run_on_is_declared():
    (declared,) = (one for one in map(Requirement, PROJECT["dependencies"]) if one.name == "snakemake")
    major, minor = map(int, metadata.version("snakemake").split(".")[:2])
    assert declared.specifier == f">={major}.{minor},<{major}.{minor + 1}"

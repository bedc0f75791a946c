"""Recognising the results of seasonmemory 0.1, which kept no ledger. These names are fixed for good."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from seasonmemory.io.storage import checksum, read_json
from seasonmemory.pipeline.folders import WORK, Folders
from seasonmemory.pipeline.ledger import Record

# By rule, each table and how its header starts.
_TABLES = {
    "sum_seasons": {
        "start_week": "region,start_week,suggested",
        "seasons": "region,season,count,weeks_observed",
        "quality": "region,season,kind,detail",
    },
    "fit_memory": {
        "geometric": "region,n,r0,alpha",
        "geometric_trajectories": "region,season,z",
        "fits": "region,m,n,r0",
        "coefficients": "region,m,term,estimate,std_error",
        "yearly_a1": "region,season,r0,a1",
        "trajectories": "region,m,season,kind",
    },
    "weigh_evidence": {
        "chance": "region,best_m,adj_r2",
        "criteria": "region,m,n,aic",
        "bootstrap": "region,m,term,estimate,ci_low",
        "yearly_a1_intervals": "region,season,a1,ci_low",
        "sensitivity": "region,change,value",
        "pooled": "m,term,estimate",
        "shrunk": "region,m,term,estimate,pooled",
    },
    "forecast_seasons": {
        "forecast": "location,season,target",
        "scores": "model,n,mae",
        "backtest": "region,season,model,predicted",
        "weights": "horizon,model,weight",
    },
    "classify_dynamics": {
        "dynamics": "region,model,equilibrium",
    },
}
_MODELS = {
    "dynamics": "models runs bifurcations phase",
    "sirs": "trajectories equilibria summary steps",
    "closure": "sweep best",
    "outbreak_end": "probability declaration parameters",
    "city": "replicates daily summary curves findings r0",
}
_RULES = (*_TABLES, "download", "read_source", "pick_focus", "draw_figures", "compare_results")
_RULES += ("record_provenance", "build_report", "write_paper")
_PAPER_HEADINGS = ("# Figures and tables under the paper's numbers", "# 論文の番号に対応する図と表")


def _start(path: Path) -> str:
    if not path.is_file():
        return ""
    with path.open(encoding="utf-8", errors="replace") as file:
        return file.read(400)


def _json(path: Path) -> Any:
    try:
        return read_json(path)
    except (OSError, ValueError):
        return None


def _has_keys(path: Path, *keys: str) -> bool:
    content = _json(path)
    return isinstance(content, dict) and all(key in content for key in keys)


def _figures(folder: Path) -> list[Path]:
    index = _json(folder / "index.json")
    if not isinstance(index, list) or not all(isinstance(one, dict) and "stem" in one for one in index):
        return []
    stems = [Path(str(one["stem"])).name for one in index if "reason" not in one]
    drawn = [folder / f"{stem}.{kind}" for stem in stems for kind in ("png", "pdf", "svg")]
    return [folder / "index.json", *filter(_is_by_matplotlib, drawn)]


def _is_by_matplotlib(path: Path) -> bool:
    """Tells our figure from a user's own under the same name, such as an SVG traced from our PNG."""
    return path.is_file() and b"matplotlib.org" in path.read_bytes()


def _paper(folder: Path) -> list[Path]:
    if not _start(folder / "README.md").startswith(_PAPER_HEADINGS):
        return []
    captions = (folder / "README.md").read_text(encoding="utf-8", errors="replace")
    names = [f"figure-{number:02}.{kind}" for number in range(1, 12) for kind in ("pdf", "svg")]
    names += [f"table-{number}.{kind}" for number in (1, 2) for kind in ("tex", "md")]
    listed = [name for name in names if f"`{name}`" in captions]
    return [folder / name for name in (*listed, "README.md", "figures.tex")]


def _candidates(folders: Folders) -> Iterator[tuple[str, list[Path]]]:
    root = folders.root
    for folder in sorted(root.iterdir()):
        name = folder.name
        if name in _MODELS and _has_keys(folder / "summary.json", "title", "findings", "tables"):
            tables = _MODELS[name]
            files = [folder / f"{table}.csv" for table in tables.split()]
            yield f"run_model/{name}", [*files, folder / "summary.json", *_figures(folder / "figures")]
        elif folders.log(f"sum_seasons/{name}").exists() or _is_analysis(folder):
            for rule, headers in _TABLES.items():
                paths = {folder / f"{table}.csv": header for table, header in headers.items()}
                yield f"{rule}/{name}", [path for path in paths if _start(path).startswith(paths[path])]
            yield f"draw_figures/{name}", _figures(folder / "figures")
    for folder in sorted(root.glob("comparisons/*/")):
        headers = {"estimates.csv": "name,measure,estimate", "differences.csv": "first,second,measure"}
        files = [
            folder / name for name, header in headers.items() if _start(folder / name).startswith(header)
        ]
        yield f"compare_results/{folder.name}", files + _figures(folder / "figures")
    yield "write_paper", _paper(root / "paper")
    if _has_keys(folders.provenance, "format", "config", "versions"):
        yield "record_provenance", [folders.provenance]
    if _has_keys(folders.history, "format", "current", "previous"):
        yield "record_history", [folders.history]
    if "default-src 'none'; img-src data:; style-src" in _start(folders.report):
        yield "build_report", [folders.report]
    if _start(root / "UNFINISHED.txt").startswith("A run is under way"):
        yield "marks", [root / "UNFINISHED.txt"]


def _is_analysis(folder: Path) -> bool:
    """A copy that a user made of an analysis's folder has no working files, and stays theirs."""
    if not _start(folder / "seasons.csv").startswith(_TABLES["sum_seasons"]["seasons"]):
        return False
    provenance = folder.parent / "provenance.json"
    analyses = _json(provenance)["config"].get("analyses", []) if _has_keys(provenance, "config") else []
    is_listed = any(one.get("name") == folder.name for one in analyses)
    return is_listed or (folder.parent / WORK / "analyses" / folder.name).is_dir()


def unrecorded_results(folders: Folders) -> dict[str, Record]:
    """A record for each job whose files or log are there. None of them counts as current."""
    has_provenance = _has_keys(folders.provenance, "format", "config", "versions")
    if not (has_provenance or (folders.root / WORK / "epoch").exists()):
        return {}
    logs = folders.root / "logs"
    records = {
        log.relative_to(logs).as_posix().removesuffix(".log"): Record()
        for rule in _RULES
        for log in (*logs.glob(f"{rule}.log"), *logs.glob(f"{rule}/*.log"))
    }
    for job, paths in _candidates(folders):
        if made := {folders.name_of(path): [checksum(path)] for path in paths if path.is_file()}:
            records[job] = Record(made=made)
    return records

"""Invented inputs for the configs that ship, where their data are not bundled."""

import shutil

import numpy as np
import pandas as pd
from support import ROOT, weekly_counts

from seasonmemory.core.places import PREFECTURES

_SOME_PREFECTURES = [
    "Tokyo",
    "Kanagawa",
    "Saitama",
    "Chiba",
    "Aichi",
    "Osaka",
    "Hyogo",
    "Fukuoka",
    "Yamaguchi",
]


def _two_diseases(regions, first, last):
    parts = [
        weekly_counts(regions, first, last, seed).assign(disease=disease)
        for seed, disease in enumerate(("influenza", "gastroenteritis"))
    ]
    return pd.concat(parts).assign(per_sentinel=lambda rows: rows["count"] / 20)


def _weekly_files(data):
    (data / "idwr").mkdir()
    _two_diseases(_SOME_PREFECTURES, 2013, 2025).to_csv(data / "idwr/all-teiten.csv", index=False)


def _record(data, regions):
    (data / "jp-idwr-db").mkdir()
    table = _two_diseases(regions, 1999, 2013).rename(columns={"region": "prefecture"})
    table.assign(source="Sentinel surveillance").to_parquet(data / "jp-idwr-db/sentinel.parquet", index=False)


def _iwakuni(data):
    (data / "iwakuni/counts").mkdir(parents=True)
    (data / "iwakuni/population.csv").write_text("year,population\n2001,105000\n2005,104000\n2006,150000\n")
    for seed, name in enumerate(("インフルエンザ", "感染性胃腸炎")):
        counts = weekly_counts(["A"], 2001, 2013, seed).drop(columns="region").assign(disease=name)
        counts.to_csv(data / f"iwakuni/counts/{seed}.csv", index=False, encoding="cp932")


def _iasr(data):
    (data / "iasr").mkdir()
    rng = np.random.default_rng(0)
    files = {
        ("infl{:02}", "v3m20{}", "data61j"): ["Influenza virus A H3", "Influenza virus B/Victoria"],
        ("rota{:02}", "v4m20{}", "data63j"): ["Rotavirus group A", "Norovirus genogroup II"],
    }
    for stems, viruses in files.items():
        for year in range(12, 20):
            months = [f"20{year}/{month}" for month in range(1, 13)]
            table = pd.DataFrame(rng.integers(5, 300, (2, 12)), viruses, months)
            path = data / "iasr" / f"{stems[(year > 15) + (year > 18)].format(year)}.csv"
            path.write_text("月別ウイルス検出状況\n" + table.to_csv(), encoding="cp932")


_WRITERS = {
    "iwakuni": _iwakuni,
    "iasr": _iasr,
    "japan-weekly": _weekly_files,
    "japan-atlas": _weekly_files,
    "japan-record": lambda data: _record(data, ["Tokyo", "Yamaguchi"]),
    "yamaguchi": lambda data: _record(data, list(PREFECTURES)),
}


def with_inputs(config, folder):
    """The folder, with all that the config of that name reads."""
    (folder / "data").mkdir()
    for path in ROOT.glob("data/*.csv*"):
        shutil.copy(path, folder / "data")
    if config in _WRITERS:
        _WRITERS[config](folder / "data")
    return folder

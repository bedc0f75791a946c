"""The forecast as a small hubverse hub, which `hubdata` and `hubData` open as it is."""

import datetime as dt
from pathlib import Path
from typing import Any

import pandas as pd

from seasonmemory.forecast.scores import LEVELS
from seasonmemory.io.storage import write_json, write_text
from seasonmemory.io.table_files import write_table

_SCHEMAS = "https://raw.githubusercontent.com/hubverse-org/schemas/main/v6.0.0"
_MODEL = {"team_abbr": "seasonmemory", "model_abbr": "auto"}
_UNIT = ["location", "target", "target_end_date"]


def _tasks(output: pd.DataFrame, truth: pd.DataFrame) -> dict[str, Any]:
    """The target data may use only the places and dates that are declared here."""

    def values(name: str) -> list[Any]:
        found = {one for table in (output, truth) if name in table for one in table[name].unique().tolist()}
        return [one if isinstance(one, int) else str(one) for one in sorted(found)]

    target = {
        "target_id": "z",
        "target_name": "Cases per person in a season",
        "target_units": "proportion",
        "target_keys": {"target": "z"},
        "target_type": "continuous",
        "is_step_ahead": False,  # the hubs have no step of a year
    }
    quantile = {
        "output_type_id": {"required": LEVELS.tolist()},
        "is_required": True,
        "value": {"type": "double", "minimum": 0, "maximum": 1},
    }
    names = output.columns[: output.columns.get_loc("output_type")]
    task = {
        "task_ids": {name: {"required": None, "optional": values(name)} for name in names},
        "output_type": {"quantile": quantile},
        "target_metadata": [target],
    }
    due = {"relative_to": "origin_date", "start": 0, "end": 365}
    one_round = {
        "round_id_from_variable": True,
        "round_id": "origin_date",
        "model_tasks": [task],
        "submissions_due": due,
    }
    return {
        "rounds": [one_round],
        "output_type_id_datatype": "double",
        "derived_task_ids": ["season", "target_end_date"],
    }


def _write_config(folder: Path, output: pd.DataFrame, truth: pd.DataFrame) -> None:
    admin = {
        "name": "seasonmemory",
        "maintainer": "The owner of this study",
        "contact": {"name": "The owner of this study", "email": "owner@example.org"},
        "repository": {"host": "github", "owner": "none", "name": "none"},
        "file_format": ["parquet"],
        "timezone": "Atlantic/Reykjavik",  # the schema has no UTC, and this zone keeps it all year
    }
    targets = {"observable_unit": _UNIT, "date_col": "target_end_date", "versioned": False}
    for name, content in {"admin": admin, "tasks": _tasks(output, truth), "target-data": targets}.items():
        write_json(folder / f"{name}.json", {"schema_version": f"{_SCHEMAS}/{name}-schema.json"} | content)
    fields = {name: {"type": "string"} for name in _MODEL}
    write_json(
        folder / "model-metadata-schema.json",
        {"type": "object", "properties": fields, "required": list(fields)},
    )


def write_hub(
    folder: Path, forecast: pd.DataFrame, seasons: pd.DataFrame, origin: dt.date, ends: dict[int, dt.date]
) -> None:
    """`origin` is the last day of the data, which names the round, and `ends` has each season's last day."""
    model = "-".join(_MODEL.values())
    output = forecast.assign(origin_date=origin, target_end_date=forecast["season"].map(ends))
    output = output[["origin_date", "target_end_date", *forecast.columns]].astype(
        {"season": "int32", "horizon": "int32"}
    )
    known = seasons.dropna(subset="z")
    truth = known.assign(location=known["region"], target="z", target_end_date=known["season"].map(ends))
    _write_config(folder / "hub-config", output, truth)
    write_text(
        folder / "model-metadata" / f"{model}.yaml",
        "".join(f"{key}: {name}\n" for key, name in _MODEL.items()),
    )
    write_table(folder / "model-output" / model / f"{origin}-{model}.parquet", output)
    for name, column in {"time-series": "observation", "oracle-output": "oracle_value"}.items():
        write_table(
            folder / "target-data" / f"{name}.parquet", truth[[*_UNIT, "z"]].rename(columns={"z": column})
        )

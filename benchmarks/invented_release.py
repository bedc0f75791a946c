"""A release in the shape of jp-idwr-db's. Its weeks are real where IDWR's weekly files have them, and else invented.

Nothing that is worked out from the invented weeks is a finding.
"""

import hashlib
import io
import json

import numpy as np
import pandas as pd

from seasonmemory.core.weeks import weeks_in_year

WEEKS = pd.DataFrame(
    [
        (year, week)
        for year in range(1999, 2027)
        for week in range(1, weeks_in_year(year) + 1)
        if (1999, 14) <= (year, week) <= (2026, 41)
    ],
    columns=["year", "week"],
)
# The first and last year of the diseases that were not reported throughout.
YEARS = {"rsv": (2004, 2026), "rotavirus gastroenteritis": (2014, 2026), "covid-19": (2024, 2026)}
YEARS |= {"pertussis": (1999, 2017)}
INFLUENZA = {
    1999: "Influenza",
    2006: "Influenza(excld. avian influenza virus infection)",
    2008: "Influenza(excld. avian influenza and pandemic influenza)",
}


def _of_disease(real: pd.DataFrame, disease: str, rng: np.random.Generator) -> pd.DataFrame:
    """Invented weeks are Poisson counts around each prefecture's mean year, times a factor for each year."""
    real = real.astype({"count": float, "year": int, "week": int})
    first, last = YEARS.get(disease, (1999, 2026))
    table = pd.DataFrame({"region": real["region"].unique()}).merge(WEEKS, how="cross")
    table = table[table["year"].between(first, last)]
    table = table.merge(real.groupby(["region", "week"])["count"].mean().rename("mean").reset_index(), "left")
    table = table.merge(real, "left", indicator=True)
    factors = rng.lognormal(0, 0.25, 30)[table["year"] - 1998 - (table["week"] < 31)]
    invented = rng.poisson(table["mean"].fillna(0) * factors)
    sums = real[real["per_sentinel"] > 0].groupby("region")[["count", "per_sentinel"]].sum()
    sentinels = table["region"].map((sums["count"] / sums["per_sentinel"]).round()).fillna(7)
    is_real = table["_merge"] == "both"
    table["count"] = table["count"].where(is_real, invented)
    table["per_sentinel"] = table["per_sentinel"].where(is_real, (invented / sentinels).round(2))
    table["disease"] = disease.capitalize()
    if disease == "influenza":
        for year, name in INFLUENZA.items():
            table.loc[table["year"] >= year, "disease"] = name
    return table


def sentinel_table(real: pd.DataFrame) -> pd.DataFrame:
    """`real` is what `read_counts` makes of the weekly files. The nulls are those that the project documents."""
    rng = np.random.default_rng(0)
    table = pd.concat([_of_disease(rows, disease, rng) for disease, rows in real.groupby("disease")])
    table = table.rename(columns={"region": "prefecture"}).reset_index(drop=True)
    table.loc[table["year"] <= 2000, "per_sentinel"] = np.nan
    is_earthquake = table.eval("prefecture == 'Fukushima' and year == 2011 and 10 <= week <= 14")
    table.loc[is_earthquake, ["count", "per_sentinel"]] = np.nan
    mondays = pd.to_datetime(WEEKS["year"].astype(str) + WEEKS["week"].map("-{}-1".format), format="%G-%V-%u")
    table = table.merge(WEEKS.assign(date=mondays.dt.date))
    status = np.select([table["count"].isna(), table["year"] <= 2024], ["missing", "annual"], "derived")
    columns = ["prefecture", "disease", "year", "week", "date", "count", "per_sentinel"]
    return table[columns].assign(source="Sentinel surveillance", count_status=status)


def parquet_bytes(table: pd.DataFrame) -> bytes:
    buffer = io.BytesIO()
    table.to_parquet(buffer, index=False)
    return buffer.getvalue()


def release_files(content: bytes, tag: str = "v2026.10.21", **changes) -> dict[str, bytes]:
    """The files of a release, by name. `changes` replace fields of its manifest."""
    entry = {"name": "sentinel", "file": "sentinel.parquet", "format": "parquet"}
    entry |= {"size_bytes": len(content), "sha256": hashlib.sha256(content).hexdigest()}
    manifest = {
        "spec_version": "1.1.0",
        "dataset_id": "jp_idwr_db",
        "data_version": tag.removeprefix("v"),
        "release_tag": tag,
        "published_at": "2026-10-21T00:00:00Z",
        "license": "GPL-3.0-or-later",
        "tables": [entry],
    }
    return {"manifest.json": json.dumps(manifest | changes).encode(), "sentinel.parquet": content}

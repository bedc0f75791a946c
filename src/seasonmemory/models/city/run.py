"""From the `city` section to its tables, summary and figures."""

import pandas as pd

from seasonmemory.io.table_files import Tables
from seasonmemory.models.city.figure import draw_city
from seasonmemory.models.city.scenarios import r0_table, run_scenario, shared_city, threshold_table
from seasonmemory.models.city.settings import City
from seasonmemory.models.city.summary import summarise_city
from seasonmemory.models.city.tables import city_tables
from seasonmemory.models.outcome import Context, Outcome


def run_part(settings: City, seed: int) -> Tables:
    ((level, policy),) = settings.scenarios.values()
    return run_scenario(settings, level, policy, seed)


def run(settings: City, context: Context) -> Outcome:
    replicates, daily = (
        pd.concat(part[name] for part in context.parts.values()) for name in ("replicates", "daily")
    )
    city = shared_city(settings, context.seed)
    say = context.say
    tables = city_tables(replicates, daily, settings)
    tables |= {"thresholds": threshold_table(settings, city), "r0": r0_table(settings, city, context.seed)}
    return Outcome(
        tables, summarise_city(tables, say), lambda gallery: draw_city(gallery, tables, settings, say)
    )

"""From the `dynamics` section to its tables, summary and figures."""

from seasonmemory.models.dynamics.figure import draw_dynamics
from seasonmemory.models.dynamics.settings import Dynamics
from seasonmemory.models.dynamics.summary import summarise_dynamics
from seasonmemory.models.dynamics.tables import given_model_tables
from seasonmemory.models.outcome import Context, Outcome


def run(settings: Dynamics, context: Context) -> Outcome:
    tables = given_model_tables(settings)
    say = context.say
    return Outcome(
        tables, summarise_dynamics(tables, say), lambda gallery: draw_dynamics(gallery, tables, say)
    )

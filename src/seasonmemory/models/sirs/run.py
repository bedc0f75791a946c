"""From the `sirs` section to its tables, summary and figures."""

from seasonmemory.models.outcome import Context, Outcome
from seasonmemory.models.sirs.figure import draw_sirs
from seasonmemory.models.sirs.settings import Sirs
from seasonmemory.models.sirs.summary import summarise_sirs
from seasonmemory.models.sirs.tables import sirs_tables


def run(settings: Sirs, context: Context) -> Outcome:
    tables = sirs_tables(settings)
    say = context.say
    return Outcome(tables, summarise_sirs(tables, say), lambda gallery: draw_sirs(gallery, tables, say))

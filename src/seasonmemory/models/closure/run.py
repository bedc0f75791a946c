"""From the `closure` section to its tables, summary and figures."""

from seasonmemory.models.closure.figure import draw_closure
from seasonmemory.models.closure.settings import Closure
from seasonmemory.models.closure.summary import summarise_closure
from seasonmemory.models.closure.tables import closure_tables
from seasonmemory.models.outcome import Context, Outcome


def run(settings: Closure, context: Context) -> Outcome:
    tables = closure_tables(settings)
    say = context.say
    return Outcome(tables, summarise_closure(tables, say), lambda gallery: draw_closure(gallery, tables, say))

"""France's Réseau Sentinelles: estimated cases, beside their interval and their rate."""

from seasonmemory.readers.layouts.layout import Layout

_SETTINGS = {"columns": {"count": "inc", "region": "geo_name"}}

LAYOUT = Layout(r"\bweek,indicator,inc,inc_low,inc_up,.*\bgeo_name\b", settings=lambda _: _SETTINGS)

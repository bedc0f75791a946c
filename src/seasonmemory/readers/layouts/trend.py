"""IDWR's national rates, week by week over eleven years."""

from seasonmemory.core.places import JAPAN
from seasonmemory.readers.layouts.layout import Layout

LAYOUT = Layout(r"疾病毎定点当たり報告数", settings=lambda _: {"region": JAPAN})

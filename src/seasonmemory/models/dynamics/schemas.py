"""What the tables in `results/dynamics/` hold."""

from seasonmemory.io.result_tables import LONG_RUN
from seasonmemory.io.schema import Schema, by_name, number, text, whole

_NAME = text("The model")
_R0 = number("R̄₀")
_Z = number("The relative season size")

SCHEMAS = by_name(
    Schema("models", "model", name=_NAME, m=whole("Its memory length"), r0=_R0, **LONG_RUN),
    Schema("runs", "season of a free run", name=_NAME, season=whole("Seasons from the start"), z=_Z),
    Schema(
        "bifurcations",
        "size that the long run visits",
        name=_NAME,
        strength=number("The factor on all a_j"),
        z=_Z,
    ),
    Schema("phase", "geometric model on the grid", r0=_R0, alpha=number("α"), sigma=number("σ"), **LONG_RUN),
)

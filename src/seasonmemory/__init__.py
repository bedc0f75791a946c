"""Do past epidemic seasons shape the next one? Seno's social-memory model, from weekly counts on."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from seasonmemory.core.errors import InputError

if TYPE_CHECKING:
    from seasonmemory.api import (
        chance_test,
        classify,
        compare_traits,
        estimate_memory,
        fit_memory,
        forecast_seasons,
        load_results,
        project_season,
        read_counts,
        simulate,
        sum_seasons,
    )
    from seasonmemory.core.sizes import final_size, xi

__all__ = [
    "InputError",
    "chance_test",
    "classify",
    "compare_traits",
    "estimate_memory",
    "final_size",
    "fit_memory",
    "forecast_seasons",
    "load_results",
    "project_season",
    "read_counts",
    "simulate",
    "sum_seasons",
    "xi",
]


def __getattr__(name: str) -> Any:
    # Every job imports this package, and most need none of pandas, SciPy or statsmodels at once.
    if name not in __all__:
        raise AttributeError(f"module 'seasonmemory' has no attribute '{name}'")
    return getattr(
        import_module("seasonmemory.core.sizes" if name in ("final_size", "xi") else "seasonmemory.api"), name
    )


def __dir__() -> list[str]:
    return __all__

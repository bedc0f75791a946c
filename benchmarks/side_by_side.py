"""The default study, its report alone and the atlas's report, side by side with another checkout.

python benchmarks/side_by_side.py OTHER_CHECKOUT [TEITEN_FOLDER]
"""

import sys
import tempfile
from pathlib import Path
from statistics import median

from timing import SEASONMEMORY, THIS_CHECKOUT, Cost, measure, run_study, use_checkout

ROUNDS = 7
ATLAS_REPORT = ["--config", "config/japan-atlas.yaml", "results-atlas/report.html"]


def from_nothing(checkout: Path, arguments: list[str], teiten: Path | None) -> Cost:
    use_checkout(checkout)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        measure([*SEASONMEMORY, "init", "."], folder)
        if teiten:
            (folder / "data/idwr").symlink_to(teiten)
        return run_study(folder, *arguments)


def compare(work: str, other: Path, arguments: list[str], rounds: int, teiten: Path | None = None) -> None:
    """The two take turns, since a shared machine's speed drifts."""
    pairs = [
        [from_nothing(checkout, arguments, teiten) for checkout in (other, THIS_CHECKOUT)]
        for _ in range(rounds)
    ]
    for clock in ("seconds", "processor_seconds"):
        theirs, ours = ([getattr(cost, clock) for cost in side] for side in zip(*pairs, strict=True))
        ratios = sorted(own / their for own, their in zip(ours, theirs, strict=True))
        print(
            f"{work}, {clock}: {median(ours):.1f} against {median(theirs):.1f}, "
            f"ratio {median(ratios):.2f} ({ratios[0]:.2f} to {ratios[-1]:.2f})",
            flush=True,
        )


if __name__ == "__main__":
    other_checkout = Path(sys.argv[1]).resolve()
    compare("the default study's report", other_checkout, ["results/report.html"], ROUNDS)
    compare("the whole default study", other_checkout, [], ROUNDS)
    if len(sys.argv) > 2:
        compare("the atlas's report", other_checkout, ATLAS_REPORT, 1, Path(sys.argv[2]).resolve())

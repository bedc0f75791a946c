"""Timing whole commands, with the peak memory of their largest process."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

THIS_CHECKOUT = Path(__file__).resolve().parents[1]
SEASONMEMORY = [sys.executable, "-m", "seasonmemory"]
TEN_DISEASES = {"influenza": 31, "gastroenteritis": 34, "chickenpox": 36, "streptococcal pharyngitis": 36}
TEN_DISEASES |= dict.fromkeys(
    (
        "rsv",
        "hand-foot-and-mouth",
        "mumps",
        "erythema infectiosum",
        "herpangina",
        "pharyngoconjunctival fever",
    ),
    1,
)


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    processor_seconds: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.megabytes:.0f} MB"


def measure(command: list[str], folder: Path) -> Cost:
    began, log = time.perf_counter(), folder / "benchmark.log"
    with log.open("w") as output:
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(log.read_text())
    return Cost(time.perf_counter() - began, usage.ru_maxrss / 1024, usage.ru_utime + usage.ru_stime)


def run_study(folder: Path, *arguments: str) -> Cost:
    return measure([*SEASONMEMORY, "run", *arguments, "--", "--cores", "2"], folder)


def use_checkout(checkout: Path) -> None:
    """For all later commands. Its code is compiled first, as an installed package is."""
    os.environ["PYTHONPATH"] = str(checkout / "src")
    subprocess.run([sys.executable, "-m", "compileall", "-q", checkout / "src"], check=True)

"""`seasonmemory run`: Snakemake on the packaged workflow, with its failures put plainly."""

import hashlib
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from itertools import takewhile
from pathlib import Path

import platformdirs

from seasonmemory.cli.targets import TARGETS, snakemake_targets
from seasonmemory.config.files import read_yaml
from seasonmemory.config.study import Study
from seasonmemory.core.bundle import ROOT
from seasonmemory.core.errors import INTERRUPTED, PREFIX, STOPPED, listing, plain_message, unwritable
from seasonmemory.core.text import printable
from seasonmemory.io.storage import write_text
from seasonmemory.models.study import parse_study
from seasonmemory.pipeline.folders import STATE

_FAILURE = re.compile(r"\w*Exception|Error in rule|WorkflowError|Traceback|--- Logging error|" + PREFIX)
_SYSTEM_ERROR = re.compile(r"\[(Errno|WinError) (\d+)\] ([^:\n]+)(?:: '(.*?)')?")
_PROTECTED = re.compile(r"ProtectedOutputException.*?affected files:\n((?:[ \t]+[^\n]+\n)+)", re.DOTALL)
_NO_RULE = re.compile(r"No rule to produce (.*?) \(if you")
_CHATTER = re.compile(
    r"\s|SNAKEMAKE|=+$|\[.*\]$|-[- ]+$|(?:job +count|\w+ +\d+)$|Job stats|Using |Assuming |host: |Provided |Rules "
    r"|Building DAG|Conda env|Select jobs|Execute \d|Finished job|Complete log|Elapsed|Waiting for"
)
# By default, glibc hands each freed array back to the system, which causes a third of the page faults of a run.
_KEEP_FREED_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(32 * 2**20), "MALLOC_TRIM_THRESHOLD_": str(64 * 2**20)}


def _checked_config(study: Study) -> Path:
    """A copy as JSON: Snakemake's own reader takes UTF-8 only, and runs a template engine over it."""
    text = json.dumps(study.model_dump(mode="json"), ensure_ascii=False)
    copy = STATE / "seasonmemory" / f"{hashlib.sha256(text.encode()).hexdigest()[:16]}.json"
    write_text(copy, text)
    return copy


class _Relay:
    """Passes on Snakemake's output. After a failure it shows only the plain cause, if there is one."""

    def __init__(self, brief: bool, silent: bool = False) -> None:
        self.brief = brief
        self.silent = silent
        self.held: list[str] = []
        self.is_interrupted = False

    def pass_on(self, lines: Iterable[str]) -> None:
        for line in lines:
            if self.held or self.is_interrupted or _FAILURE.match(line):
                self.held.append(line)
            elif not self.silent and not (self.brief and _CHATTER.match(line)):
                print(line, end="", file=sys.stderr, flush=True)

    def last_words(self) -> str:
        if causes := [line for line in self.held if line.startswith(PREFIX)]:
            return "".join(dict.fromkeys(causes))
        text = "".join(self.held)
        if found := _PROTECTED.search(text):
            return plain_message(unwritable(map(str.strip, found[1].splitlines()))) + "\n"
        if found := _NO_RULE.search(text):
            return f"{PREFIX}{found[1]} is no result of this study, nor a target. The targets are {listing(TARGETS)}.\n"
        if found := _SYSTEM_ERROR.search(text):
            # Snakemake's own advice after the number speaks of permissions, whatever the cause.
            number = int(found[2])
            cause = os.strerror(number) if found[1] == "Errno" else found[3]
            return plain_message(OSError(number, cause, found[4])) + "\n"
        return text


def _can_write(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def _environment() -> dict[str, str]:
    """Snakemake and matplotlib keep caches in the home folder, which may be read-only, as in a container."""
    environment = _KEEP_FREED_MEMORY | dict(os.environ)
    if not _can_write(platformdirs.user_cache_path("snakemake")):
        cache = str((STATE / "cache").resolve())
        environment |= {"XDG_CACHE_HOME": cache, "MPLCONFIGDIR": os.environ.get("MPLCONFIGDIR", cache)}
    return environment


def _command(config: Path, targets: list[str], options: list[str]) -> list[str]:
    study = parse_study(read_yaml(config), str(config))
    targets = snakemake_targets(targets, study)
    command = [sys.executable, "-m", "snakemake", *targets, "--snakefile", str(ROOT / "Snakefile")]
    command += ["--configfile", str(_checked_config(study))]
    if not any(re.match(r"-[cj]|--(cores|jobs|profile)", option) for option in options):
        command += ["--cores", "all"]
    return command + (options or ["--quiet", "rules"])


def run_workflow(
    config: Path, arguments: list[str], *, environment: dict[str, str] | None = None, silent: bool = False
) -> int:
    """Returns the exit status. A `silent` run shows only why it failed."""
    targets = list(takewhile(lambda word: not word.startswith("-"), arguments))
    options = arguments[len(targets) :]
    relay = _Relay(brief=not options, silent=silent)
    command = _command(config, targets, options)
    # Without a safe path, Python would import a user's `random.py` from the study folder.
    environment = (environment or _environment()) | {"PYTHONUTF8": "1", "PYTHONSAFEPATH": "1"}
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, env=environment, encoding="utf-8", errors="replace"
    ) as process:

        def stop(number: int, _: object) -> None:
            relay.is_interrupted = True
            # On Windows, Ctrl-C reaches Snakemake by itself, and `terminate` would leave it no time to tidy up.
            if number == signal.SIGTERM or os.name != "nt":
                process.terminate()

        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, stop)
        relay.pass_on(process.stderr or [])
    if relay.is_interrupted and process.returncode:
        print(STOPPED, file=sys.stderr)
        return INTERRUPTED
    print(printable(relay.last_words()), end="", file=sys.stderr)
    return process.returncode

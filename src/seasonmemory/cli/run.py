"""`seasonmemory run`: Snakemake on the packaged workflow, with its failures put plainly."""

import hashlib
import json
import os
import re
import signal
import subprocess
import sys
from collections.abc import Iterable
from itertools import takewhile
from pathlib import Path

from seasonmemory.bundle import ROOT
from seasonmemory.config.load import read_yaml
from seasonmemory.config.study import parse_study
from seasonmemory.errors import PREFIX, InputError, suggestion
from seasonmemory.storage import write_text

TARGETS = ("all", "tables", "validate", "figures", "report", "paper", "download")
_FAILURE = re.compile(r"RuleException|Error in rule|WorkflowError|Traceback|--- Logging error|" + PREFIX)
_CHATTER = re.compile(
    r"\s|SNAKEMAKE|=+$|\[.*\]$|-[- ]+$|(?:job +count|\w+ +\d+)$|Job stats|Using |Assuming |host: |Provided |Rules "
    r"|Building DAG|Conda env|Select jobs|Execute \d|Finished job|Complete log|Elapsed|Waiting for"
)


def _checked_config(path: Path) -> Path:
    """A copy as JSON: Snakemake's own reader takes UTF-8 only, and runs a template engine over it."""
    text = json.dumps(parse_study(read_yaml(path), str(path)).model_dump(mode="json"), ensure_ascii=False)
    copy = Path(".snakemake", "seasonmemory", hashlib.sha256(text.encode()).hexdigest()[:16] + ".json")
    write_text(copy, text)
    return copy


def _relay(lines: Iterable[str], brief: bool) -> None:
    """Pass on Snakemake's output. After a failure, show only its plain cause if there is one."""
    held: list[str] = []
    for line in lines:
        if held or _FAILURE.match(line):
            held.append(line)
        elif not (brief and _CHATTER.match(line)):
            print(line, end="", file=sys.stderr, flush=True)
    causes = [line for line in held if line.startswith(PREFIX)]
    if not causes and any("No space left on device" in line for line in held):
        causes = [f"{PREFIX}No space left on device. Free some and run the same command again.\n"]
    print("".join(dict.fromkeys(causes) if causes else held), end="", file=sys.stderr)


def run_workflow(config: Path, arguments: list[str]) -> int:
    targets = list(takewhile(lambda word: not word.startswith("-"), arguments))
    options = arguments[len(targets) :]
    for target in targets:
        if target not in TARGETS and "/" not in target and "_" not in target:
            raise InputError(f"There is no target '{target}'. {suggestion(target, TARGETS)}")
    command = [sys.executable, "-m", "snakemake", *targets, "--snakefile", str(ROOT / "Snakefile")]
    command += ["--configfile", str(_checked_config(config))]
    if not any(re.match(r"-[cj]|--(cores|jobs|profile)", option) for option in options):
        command += ["--cores", "all"]
    if not options:
        command += ["--quiet", "rules"]
    environment = os.environ | {"PYTHONUTF8": "1"}
    with subprocess.Popen(
        [*command, *options], stderr=subprocess.PIPE, env=environment, encoding="utf-8", errors="replace"
    ) as process:
        # Ctrl-C reaches Snakemake by itself, which then tidies up; a plain kill has to be passed on.
        signal.signal(signal.SIGINT, lambda *_: None)
        signal.signal(signal.SIGTERM, lambda *_: process.send_signal(signal.SIGINT))
        _relay(process.stderr or [], brief=not options)
    return process.returncode

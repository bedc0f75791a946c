"""Starting Python commands from a fork of the test process, which has imported the libraries already.

A study is a dozen processes, and each spends seconds on imports. The code that runs is the same, Snakemake's
included. Tests of the start-up itself, such as of Ctrl-C or the locale, use fresh processes.
"""

import gc
import logging
import os
import pkgutil
import runpy
import shlex
import subprocess
import sys
import traceback
from functools import cache
from importlib import import_module

import seasonmemory

_LIBRARIES = (
    *("snakemake.cli", "snakemake.workflow", "snakemake.report.html_reporter", "smart_open"),
    *("matplotlib.backends.backend_pdf", "matplotlib.backends.backend_svg"),
    "scipy.optimize",
)
_COLD_POPEN = subprocess.Popen


@cache
def _import_all():
    ours = [module.name for module in pkgutil.walk_packages(seasonmemory.__path__, "seasonmemory.")]
    for name in (*_LIBRARIES, *ours):
        if not name.endswith("__main__"):
            import_module(name)


def _become(arguments, environment):
    """Runs in the fork, in place of `exec`."""
    status = 0
    try:
        gc.freeze()  # or the parent's files would close descriptors that have new owners by then
        os.closerange(3, 4096)  # which tells Popen that the command has started
        os.environ.update(environment or {})
        sys.stdout, sys.stderr = (open(fd, "w", 1, "utf-8", closefd=False) for fd in (1, 2))  # noqa: SIM115
        sys.modules["snakemake.shell"].STDOUT = sys.stdout  # it has kept that of the tests
        logging.root.handlers.clear()
        subprocess.Popen = WarmPopen
        is_module = arguments[0] == "-m"
        sys.argv = arguments[is_module:]
        (runpy.run_module if is_module else runpy.run_path)(sys.argv[0], run_name="__main__")
    except SystemExit as end:
        status = end.code or 0
        if not isinstance(status, int):
            print(status, file=sys.stderr)
            status = 1
    except BaseException:
        traceback.print_exc()
        status = 1
    finally:
        sys.stdout.flush()
        os._exit(status)


class WarmPopen(_COLD_POPEN):
    def __init__(self, command, **options):
        words = shlex.split(command.rpartition("pipefail;")[2]) if isinstance(command, str) else command
        if words[0] == sys.executable:
            _import_all()
            options["preexec_fn"] = lambda: _become(list(map(str, words[1:])), options.get("env"))
        super().__init__(command, **options)


def run_warm(command, cwd=None):
    pipe = subprocess.PIPE
    with WarmPopen(command, cwd=cwd, stdout=pipe, stderr=pipe, encoding="utf-8") as process:
        output = process.communicate()
    return subprocess.CompletedProcess(command, process.returncode, *output)


if __name__ == "__main__":  # for a command that needs an environment of its own, such as another PYTHONPATH
    sys.exit(WarmPopen([sys.executable, *sys.argv[1:]]).wait())

"""Starts every job: `launch.py SCRIPT SETTINGS LOG`. It imports nothing heavy until there is work to do."""

import gc
import importlib.util
import os
import runpy
import subprocess
import sys
from pathlib import Path

_PACKAGE = "SEASONMEMORY_PACKAGE"


def rules_own_python() -> Path | None:
    """That of the environment which `--sdm conda` has activated. Snakemake keeps its file beside it."""
    prefix = os.environ.get("CONDA_PREFIX", "")
    if _PACKAGE in os.environ or not (prefix and Path(prefix + ".yaml").exists()):
        return None
    return Path(prefix, "python.exe" if os.name == "nt" else "bin/python")


def import_package(origin: str) -> None:
    """The environment has the libraries. The package itself is the one that planned the run."""
    spec = importlib.util.spec_from_file_location("seasonmemory", origin)
    assert spec
    assert spec.loader
    sys.modules["seasonmemory"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["seasonmemory"])


def main() -> None:
    gc.disable()  # imports make no garbage, and `run_job` turns it on again
    if _PACKAGE in os.environ:
        import_package(os.environ[_PACKAGE])
    import seasonmemory
    from seasonmemory.pipeline.reuse import reuse_results

    if python := rules_own_python():
        sys.exit(subprocess.call([python, *sys.argv], env=os.environ | {_PACKAGE: seasonmemory.__file__}))
    del sys.argv[0]
    if not reuse_results(Path(sys.argv[1]), Path(sys.argv[2])):
        runpy.run_path(sys.argv[0], run_name="__main__")
    sys.stderr.flush()
    os._exit(0)  # every file is closed, and tearing down the libraries would take a tenth of a job


if __name__ == "__main__":
    main()

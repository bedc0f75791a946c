"""`seasonmemory init`."""

import shlex
from pathlib import Path

from seasonmemory.core.bundle import DATA_FILES, ROOT
from seasonmemory.core.errors import InputError
from seasonmemory.io.storage import write_bytes

_WHOLE_FOLDERS = ("config", "data/examples", "workflow/schemas", "workflow/profiles")
_FOR_GIT = {
    Path(
        ".gitignore"
    ): b"# Working files, which every run can make again.\n.snakemake/\n.work/\n**/logs/**/*.log\n",
    Path(
        ".gitattributes"
    ): b"# Inputs and results are known by their checksums, so git must not change line ends.\n* -text\n",
}


def write_new_files(folder: Path, contents: dict[Path, bytes], account: str = "") -> None:
    for name, content in contents.items():
        if (path := folder / name).exists() and path.read_bytes() != content:
            raise InputError(f"{path} already exists, so nothing was written. Choose a new or empty folder.")
    for name, content in (contents | _FOR_GIT).items():
        if not (folder / name).exists():
            write_bytes(folder / name, content)
    print(
        f"{account}Made a study in {folder}. To run it:\n  cd {shlex.quote(str(folder))} && seasonmemory run"
    )


def make_study(folder: Path) -> None:
    names = [Path("data", name) for name in DATA_FILES]
    names += [p.relative_to(ROOT) for part in _WHOLE_FOLDERS for p in (ROOT / part).rglob("*") if p.is_file()]
    write_new_files(folder, {name: (ROOT / name).read_bytes() for name in sorted(names)})

"""A folder of downloads with their checksums."""

import hashlib
from pathlib import Path

from seasonmemory.io.storage import write_bytes, write_text


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.manifest = folder / "SHA256SUMS"
        lines = self.manifest.read_text(encoding="utf-8").splitlines() if self.manifest.exists() else []
        self.sums = {name: digest for digest, _, name in (line.partition("  ") for line in lines)}

    def has(self, name: str) -> bool:
        return (self.folder / name).exists()

    def is_altered(self, name: str) -> bool:
        """Whether the file differs from what was downloaded. Files put there by hand have no checksum."""
        return (
            name in self.sums
            and self.sums[name] != hashlib.sha256((self.folder / name).read_bytes()).hexdigest()
        )

    def set_aside(self, name: str) -> Path:
        """Keep a file's content where no source's glob finds it."""
        content = (self.folder / name).read_bytes()
        copy = self.folder / ".replaced" / f"{hashlib.sha256(content).hexdigest()[:8]}-{name}"
        write_bytes(copy, content)
        return copy

    def save(self, name: str, content: bytes) -> None:
        # The checksum goes first: if the run is killed in between, the next one fetches the file again.
        self.sums[name] = hashlib.sha256(content).hexdigest()
        write_text(
            self.manifest, "".join(f"{digest}  {file}\n" for file, digest in sorted(self.sums.items()))
        )
        write_bytes(self.folder / name, content)

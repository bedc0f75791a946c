"""The figures of a model, made small enough to embed."""

import base64
import io
from pathlib import Path
from typing import Any

from PIL import Image

from seasonmemory.io.storage import read_json

_WIDEST = 1400


def _embedded(path: Path) -> dict[str, Any]:
    with Image.open(path) as original:
        inches = original.width / original.info.get("dpi", (200,))[0]
        image = original.convert("RGB")
    image.thumbnail((_WIDEST, 4 * _WIDEST))
    content = io.BytesIO()
    image.quantize(128, Image.Quantize.FASTOCTREE).save(content, "png")
    return {
        "source": "data:image/png;base64," + base64.b64encode(content.getvalue()).decode(),
        "inches": round(inches, 1),
    }


def pictures(folder: Path) -> list[dict[str, Any]]:
    entries = [entry for entry in read_json(folder / "index.json") if "reason" not in entry]
    return [entry | _embedded(folder / f"{entry['stem']}.png") for entry in entries]

"""Writes images/ with Pillow, so that our readers meet an encoder that is not stb's.

Pixel (x, y) of each is red 16x, green 32y, blue 64 and, where there is alpha, 255 - 8x.
"""

import importlib
from pathlib import Path

pillow = importlib.import_module("PIL.Image")  # Debian's has no type annotations
folder = Path(__file__).parent / "images"

rgba = pillow.new("RGBA", (16, 8))
rgba.putdata([(16 * x, 32 * y, 64, 255 - 8 * x) for y in range(8) for x in range(16)])
rgb = rgba.convert("RGB")
palette = rgb.quantize(128, method=pillow.MAXCOVERAGE)

rgba.save(folder / "alpha.png")
rgba.save(folder / "alpha.tga")
rgba.save(folder / "alpha-rle-top-first.tga", compression="tga_rle", orientation=1)
rgb.save(folder / "rgb.png")
rgb.save(folder / "rgb.tga")
rgb.save(folder / "rgb.bmp")
rgb.save(folder / "baseline.jpg", quality=98, subsampling=0)
rgb.save(folder / "progressive.jpg", quality=98, subsampling=0, progressive=True)
for extension in ("png", "tga", "bmp"):
    palette.save(folder / f"palette.{extension}")

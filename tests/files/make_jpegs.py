"""Writes jpeg/ with libjpeg's cjpeg, and beside each file what its djpeg makes of it."""

import random
import subprocess
from pathlib import Path

folder = Path(__file__).parent / "jpeg"
folder.mkdir(exist_ok=True)


def write(name: str, width: int, height: int, *options: str) -> None:
    """Noise, so that a wrong weight in any pixel shows."""
    source = f"P6 {width} {height} 255 ".encode() + random.Random(1).randbytes(3 * width * height)
    jpeg = subprocess.check_output(["cjpeg", "-quality", "90", "-optimize", *options], input=source)
    (folder / f"{name}.jpg").write_bytes(jpeg)
    (folder / f"{name}.ppm").write_bytes(subprocess.check_output(["djpeg"], input=jpeg))


for sampling in ("2x1", "1x2", "2x2", "4x1", "4x2", "1x4", "3x1"):
    write(f"{sampling}-odd", 19, 11, "-sample", sampling)
write("2x1-even", 18, 10, "-sample", "2x1")
write("2x1-tiny", 3, 2, "-sample", "2x1")
write("2x2-even", 18, 10, "-sample", "2x2")
write("mixed", 19, 11, "-sample", "2x2,2x1,1x2")
write("progressive", 19, 11, "-sample", "2x1", "-progressive")
write("restarts", 19, 11, "-sample", "2x1", "-restart", "1B")
write("grey", 19, 11, "-grayscale")
write("rgb", 19, 11, "-rgb")

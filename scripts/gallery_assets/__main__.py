"""Makes every texture and mesh of the gallery: python3 scripts/gallery_assets [SET...]

It needs only the standard library, and every random number is seeded.
"""

import argparse
from pathlib import Path

import effects
import forest
import hall
import props
import rune

SETS = {"props": props.assets, "hall": hall.assets, "forest": forest.assets, "rune": rune.assets,
        "effects": effects.assets}
GALLERY = Path(__file__).resolve().parents[2] / "scenes" / "gallery"


def main() -> None:
    parser = argparse.ArgumentParser(prog="gallery_assets", description=__doc__)
    parser.add_argument("sets", nargs="*", metavar="SET", help=f"any of: {', '.join(SETS)}")
    names = parser.parse_args().sets or list(SETS)
    for name in names:
        if name not in SETS:
            parser.error(f"there is no set '{name}'")
    for name in names:
        (GALLERY / name).mkdir(exist_ok=True)
        for file, content in SETS[name]():
            (GALLERY / name / file).write_bytes(content)
            print(f"{name}/{file}: {len(content)} bytes")


main()

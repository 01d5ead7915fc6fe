"""Seeds one-line mistakes in ports, and counts how often `plumbline diff` names the line.

usage: seeded_mistakes.py PLUMBLINE COUNT SEED [ORIGINAL=PORT ...]

With no pairs it takes every shipped port, in GLSL and in HLSL. It prints each mistake that is
called equal, to be read by eye, and each that is not placed.
"""

import json
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

# A pattern, and what a careless hand makes of it.
MISTAKES = [
    (r" \+ ", " - "),
    (r" - ", " + "),
    (r" \* ", " / "),
    (r" / ", " * "),
    (r" > ", " < "),
    (r" < ", " > "),
    (r" \*= ", " += "),
    (r"(?<=[(,=] )-(?=\w)", ""),
    (r"(?<![\w.])(\d+\.\d+)(?![\w.])", r"(\1 * 0.9 + 0.01)"),
    (r"0\.999", "0.99"),
    (r"\.x\b", ".y"),
    (r"\.y\b", ".x"),
    (r"\.xy\b", ".yx"),
    (r"\.a\b", ".r"),
    (r"\b(normalize|saturate|abs)\(", "("),
    (r"\bmin\(", "max("),
    (r"\bmax\(", "min("),
    (r"\bsin\(", "cos("),
    (r"\btrunc\(", "floor("),
    (r"cross\((\w+), (\w+)\)", r"cross(\2, \1)"),
    (r"mul\((\w+), (.*)\)", r"mul(\2, \1)"),
    (r"world_to_object", "object_to_world"),
    (r"object_to_clip", "world_to_clip"),
    (r", 1\)", ", 0)"),
    (r"^\s*[\w.]+ [*+-]= .*;", ""),
    (r" [*+] [\w.]+(?=;)", ""),
]


def run(*words: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run([sys.argv[1], *words], capture_output=True, text=True, check=False)


def shipped_pairs(folder: Path) -> list[tuple[str, Path]]:
    pairs = []
    for source in sorted((Path(__file__).parent.parent / "ports/glsl").glob("*.vert")):
        for name in [source.name, source.stem + ".hlsl"]:
            run("gpu", "--print-port", name, "-o", folder / name)
            pairs.append((source.stem, folder / name))
    return pairs


def mistakes_in(lines: list[str]) -> list[tuple[int, str]]:
    found = []
    for index, line in enumerate(lines):
        code = line.split("//")[0]
        for pattern, wrong in MISTAKES:
            for match in re.finditer(pattern, code):
                changed = code[: match.start()] + match.expand(wrong) + code[match.end():]
                found.append((index, changed))
    return found


def outcome_of(original: str, port: Path, line: int) -> str:
    result = run("diff", original, port, "--json")
    if result.returncode == 2:
        return "refused"
    answer = json.loads(result.stdout)
    if answer["equal"]:
        return "equal"
    for suspect in answer["suspects"][:3]:
        if Path(suspect["file"]).name == port.name and abs(suspect["line"] - line) <= 1:
            return "placed, with an edit" if answer["edit"] else "placed"
    return "not placed"


def main() -> None:
    dice = random.Random(int(sys.argv[3]))
    tally: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as name:
        pairs = []
        for original, path in (pair.split("=") for pair in sys.argv[4:]):
            for stage in Path(path).parent.glob(Path(path).stem + ".*"):
                shutil.copy(stage, name)
            pairs.append((original, Path(name) / Path(path).name))
        pairs = pairs or shipped_pairs(Path(name))
        while tally.total() - tally["equal"] - tally["refused"] < int(sys.argv[2]):
            original, port = dice.choice(pairs)
            lines = port.read_text().split("\n")
            index, wrong = dice.choice(mistakes_in(lines))
            port.write_text("\n".join([*lines[:index], wrong, *lines[index + 1:]]))
            outcome = outcome_of(original, port, index + 1)
            port.write_text("\n".join(lines))
            tally[outcome] += 1
            if outcome in ("equal", "not placed"):
                print(f"{outcome}: {port.name}:{index + 1}: {wrong.strip()}", flush=True)
    print(dict(tally))


main()

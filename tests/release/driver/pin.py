"""Records what a release does, and holds later builds to it. See docs/development.md."""

import argparse
import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import seal
from cases import Case, CaseFailed, observe, read_group
from patterns import differences, make_pattern


def ask(command: Path, *arguments: str) -> str:
    return subprocess.run([command, *arguments], check=True, capture_output=True, text=True).stdout


def info(command: Path) -> Any:
    return json.loads(ask(command, "info", "--json"))


def why_no_device(command: Path) -> str:
    """Empty if `gpu` fails for any other reason, so that such a failure is not skipped."""
    result = subprocess.run([command, "gpu", "--list-devices"], capture_output=True, text=True)
    absent = re.search("found no Vulkan|built without Vulkan", result.stderr)
    return result.stderr if absent else ""


def simd_levels(case: Case, command: Path) -> list[str]:
    if not case.simd:
        return [""]
    levels: list[str] = info(command)["simd"]
    return {"all": levels, "tuned": levels[1:] or levels}[case.simd]


def check(release: Path, command: Path, group_name: str) -> list[str]:
    group = read_group(release / "cases" / f"{group_name}.toml")
    if group.needs_device and (reason := why_no_device(command)):
        print("SKIPPED:", reason)
        return []
    expected = json.loads((release / "expected" / f"{group_name}.json").read_text())
    problems = []
    for case in group.cases:
        for simd in simd_levels(case, command):
            try:
                seen = observe(case, release, command, simd)
                found = list(differences(expected[case.name], seen))
            except (CaseFailed, ValueError) as failure:
                found = [str(failure)]
            problems += [f"[{case.name}] {simd} {problem}" for problem in found]
    return problems


def unused_options(command: Path, cases: list[Case]) -> list[str]:
    """Finds the options that `--help` lists and no case gives to that command."""
    lines = [line for case in cases for line in case.run.replace("\\\n", " ").splitlines()]
    problems = []
    for name in re.findall(r"^  ([a-z]+)  ", ask(command, "--help"), re.MULTILINE):
        used = {word for line in lines if f"plumbline {name} " in line for word in line.split()}
        help_text = ask(command, name, "--help")
        listed = re.findall(r"^  (?:(-\w), )?(--[\w-]+)", help_text, re.MULTILINE)
        options = {option for spellings in listed for option in spellings} - {"", "-h", "--help"}
        problems += [f"no case runs {name} {option}" for option in sorted(options - used)]
    return problems


def record(release: Path, command: Path) -> list[str]:
    if (release / seal.FILE_NAME).exists():
        return [f"{release.name} is sealed, and is never recorded again"]
    if (version := info(command)["version"]) != release.name:
        return [f"the command is version {version}, not {release.name}"]
    groups = {path.stem: read_group(path).cases for path in (release / "cases").glob("*.toml")}
    if problems := unused_options(command, [case for cases in groups.values() for case in cases]):
        return problems

    (release / "expected").mkdir(exist_ok=True)
    for name, cases in groups.items():
        patterns = {}
        for case in cases:
            seen = observe(case, release, command, simd_levels(case, command)[-1])
            patterns[case.name] = make_pattern(seen, case.type_only, case.may_grow)
        (release / "expected" / f"{name}.json").write_text(json.dumps(patterns, indent=1) + "\n")
    seal.write(release)
    return []


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, help="the release's folder")
    actions = parser.add_subparsers(dest="action", required=True)
    actions.add_parser("unchanged", help="compare the folder with its checksums")
    recording = actions.add_parser("record", help="write expected/, and seal the folder")
    checking = actions.add_parser("check", help="run one group of cases")
    for action in recording, checking:
        action.add_argument("command", type=Path, help="the plumbline program")
    checking.add_argument("group", help="the name of a file in cases/, without .toml")
    arguments = parser.parse_args()

    release = arguments.release.resolve()
    if arguments.action == "unchanged":
        problems = seal.breaches(release)
    elif arguments.action == "record":
        problems = record(release, arguments.command.resolve())
    else:
        problems = check(release, arguments.command.resolve(), arguments.group)
    for problem in problems:
        print(problem)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())

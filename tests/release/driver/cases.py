"""Reads a release's cases, and runs one in a fresh copy of the release's inputs."""

import os
import shutil
import subprocess
import tempfile
import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import content

BAD_INPUT = 2
TIME_LIMIT_SECONDS = 600


class CaseFailed(Exception):
    pass


@dataclass
class Case:
    """A table of cases/GROUP.toml, named for what it pins. Its commands are for `sh -e`."""

    name: str
    run: str  # its output, and the files that it writes, are pinned
    status: int = 0
    before: str = ""
    after: str = ""  # further checks, which find the standard output in $STDOUT
    stdout: str = "txt"  # its format, as a file's extension; JSON if `run` has --json
    simd: str = ""  # "all" or "tuned": runs once for each of those levels, with it in $SIMD
    type_only: list[str] = field(default_factory=list)  # keys whose values may change
    may_grow: list[str] = field(default_factory=list)  # keys whose lists may gain items


@dataclass
class Group:
    cases: list[Case]
    needs_device: bool


def read_group(path: Path) -> Group:
    tables = tomllib.loads(path.read_text())
    needs_device = tables.pop("needs_device", False)
    type_only = tables.pop("type_only", [])
    cases = [Case(name, **table) for name, table in tables.items()]
    for case in cases:
        case.type_only += type_only
    return Group(cases, needs_device)


def file_stamps(folder: Path) -> dict[Path, tuple[int, int]]:
    stats = {path: path.stat() for path in sorted(folder.rglob("*")) if path.is_file()}
    return {path: (stat.st_ino, stat.st_mtime_ns) for path, stat in stats.items()}


def shell(script: str, status: int, folder: Path, variables: dict[str, str]) -> bytes:
    result = subprocess.run(["sh", "-ec", script], cwd=folder, env=os.environ | variables,
                            stdin=subprocess.DEVNULL, capture_output=True,
                            timeout=TIME_LIMIT_SECONDS)
    errors = result.stderr.decode(errors="replace")
    # A sanitizer ends with status 1, as a mismatch does.
    if result.returncode != status or "Sanitizer" in errors or "runtime error:" in errors:
        raise CaseFailed(f"status {result.returncode}, for {status}, from: {script}\n{errors}")
    if status == BAD_INPUT and not errors:
        raise CaseFailed(f"nothing on standard error from: {script}")
    return result.stdout


def observe(case: Case, release: Path, command: Path, simd: str) -> Any:
    with tempfile.TemporaryDirectory(prefix="plumbline-") as name:
        top = Path(name)
        work = shutil.copytree(release / "inputs", top / "work")
        (top / "plumbline").symlink_to(command)
        variables = {"PATH": f"{top}:{os.environ['PATH']}", "RELEASE": str(release),
                     "SIMD": simd, "STDOUT": str(top / "stdout")}

        shell(case.before, 0, work, variables)
        old = file_stamps(work)
        stdout = shell(case.run, case.status, work, variables)
        written = {str(path.relative_to(work)): content.describe(path.suffix[1:], path.read_bytes())
                   for path, stamp in file_stamps(work).items() if old.get(path) != stamp}
        (top / "stdout").write_bytes(stdout)
        shell(case.after, 0, work, variables)

    stdout_format = "json" if "--json" in case.run else case.stdout
    return {"stdout": content.describe(stdout_format, stdout), "written": written}

"""The list of checksums that shows a release's folder to be as it was pinned."""

import hashlib
from pathlib import Path

FILE_NAME = "SHA256SUMS"


def checksums(release: Path) -> dict[str, str]:
    return {str(path.relative_to(release)): hashlib.sha256(path.read_bytes()).hexdigest()
            for path in sorted(release.rglob("*"))
            if path.is_file() and path != release / FILE_NAME}


def write(release: Path) -> None:
    lines = (f"{checksum}  {name}\n" for name, checksum in checksums(release).items())
    (release / FILE_NAME).write_text("".join(lines))


def breaches(release: Path) -> list[str]:
    lines = (line.partition("  ") for line in (release / FILE_NAME).read_text().splitlines())
    sealed = {name: checksum for checksum, _, name in lines}
    found = checksums(release)
    return [f"{name}: changed, added or removed since the release was pinned"
            for name in sorted(sealed | found) if sealed.get(name) != found.get(name)]

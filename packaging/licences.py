"""Print the licences of the crates that are linked into a Linux binary of gcsweep.

Most of them ask that their text go with every copy. deny.toml says which licences are allowed.
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
TARGETS = ("--target=x86_64-unknown-linux-gnu", "--target=aarch64-unknown-linux-gnu")
LICENCE_FILE = re.compile(r"(licen[cs]e|copying|copyright|notice)(?!.*\.(rs|sh)$)", re.IGNORECASE)
# xz has the GPL for programs that we do not build, and zstd offers it in place of a BSD licence.
UNUSED_LICENCE = re.compile(r"\s*GNU (LESSER )?GENERAL PUBLIC LICENSE")
INTRODUCTION = """\
The gcsweep binary includes Rust's standard library (MIT OR Apache-2.0, by The Rust Project
Developers) and the crates below. The texts of their licences follow the list. A crate that comes
with no text is under the standard text of its licence, and its authors hold the copyright.
"""


def cargo(*arguments: str) -> str:
    """Return what a command of cargo prints."""
    return subprocess.check_output(["cargo", *arguments, "--locked"], cwd=ROOT, encoding="utf-8")


def linked_crates() -> list[dict[str, Any]]:
    """Return the metadata of each dependency, but for those that only build or test gcsweep."""
    tree = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none", *TARGETS)
    linked = set(re.findall(r"^(\S+) v(\S+)", tree, re.MULTILINE))
    packages = json.loads(cargo("metadata", "--format-version=1"))["packages"]
    return [p for p in packages if p["source"] and (p["name"], p["version"]) in linked]


def licence_texts(crate: dict[str, Any]) -> set[str]:
    """Return the texts that come with a crate, and with any C library inside it."""
    paths = Path(crate["manifest_path"]).parent.rglob("*")
    files = (path for path in paths if path.is_file() and LICENCE_FILE.match(path.name))
    texts = (path.read_text(encoding="utf-8", errors="replace") for path in files)
    return {text.strip("\n") for text in texts if not UNUSED_LICENCE.match(text)}


def main() -> None:
    """Print the list of crates, and then each text once, under the crates that have it."""
    lines = [INTRODUCTION]
    crates_by_text: dict[str, list[str]] = defaultdict(list)
    for crate in linked_crates():
        name = f"{crate['name']} {crate['version']}"
        authors = f", by {', '.join(crate['authors'])}" if crate["authors"] else ""
        lines.append(f"{name}: {crate['license']}{authors}")
        for text in sorted(licence_texts(crate)):
            crates_by_text[text].append(name)
    for text, names in crates_by_text.items():
        lines += ["", "=" * 80, f"From {', '.join(names)}:", "", text]
    sys.stdout.buffer.write("".join(f"{line}\n" for line in lines).encode())


if __name__ == "__main__":
    main()

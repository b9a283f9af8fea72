"""Builds gcsweep, and measures whole commands."""

import os
import platform
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("GCSWEEP_BENCH_DATA", ROOT / "target" / "bench-data"))
TIMED_OUT = 124


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: bytes
    capped: bool


def gcsweep() -> str:
    """The binary to measure: $GCSWEEP, or a default release build."""
    if "GCSWEEP" in os.environ:
        return os.environ["GCSWEEP"]
    subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=ROOT, check=True)
    return str(ROOT / "target" / "release" / "gcsweep")


def install(packages: list[str]) -> None:
    """Installs whichever of these Debian packages are missing."""
    if subprocess.run(["dpkg", "-s", *packages], capture_output=True).returncode != 0:
        apt = ["apt-get", "-qq"] if os.geteuid() == 0 else ["sudo", "apt-get", "-qq"]
        for step in (["update"], ["install", "--no-install-recommends", *packages]):
            subprocess.run([*apt, *step], stdout=sys.stderr, check=True)


def measure(command: list[str], cap: int | None = None, keep_output: bool = False) -> Run:
    """Runs a command in the data folder. Any failure but reaching the cap is an error."""
    # A child's peak memory starts at its parent's, so a small program has to be the parent.
    with tempfile.NamedTemporaryFile("r") as memory:
        limit = ["timeout", str(cap)] if cap else []
        started = time.perf_counter()
        done = subprocess.run(
            ["/usr/bin/time", "-q", "-f", "%M", "-o", memory.name, *limit, *command],
            cwd=DATA,
            stdout=subprocess.PIPE if keep_output else subprocess.DEVNULL,
            stderr=subprocess.PIPE,
        )
        seconds = time.perf_counter() - started
        capped = cap is not None and done.returncode == TIMED_OUT
        if done.returncode != 0 and not capped:
            raise SystemExit(f"{' '.join(command)} failed:\n{done.stderr.decode()}")
        return Run(seconds, int(memory.read()) * 1024 / 1e6, done.stdout or b"", capped)


def status(command: list[str]) -> int:
    return subprocess.run(command, cwd=DATA, capture_output=True).returncode


def hardware() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    return f"{len(os.sched_getaffinity(0))} cores of {models[0] if models else platform.machine()}"


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for cells in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(cells) + " |")
    print(flush=True)

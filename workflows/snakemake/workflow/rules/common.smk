"""What the rules need to know: the samples, the options and the memory to ask for."""

import json
import os
import shlex
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from snakemake.exceptions import WorkflowError


def read_samples(sheet: str) -> dict[str, str]:
    """Return each sample's file, or stop the workflow with the faults in the sheet."""
    reader = workflow.source_path("../../../scripts/sample_sheet.py")
    # In a path, Snakemake takes {x} for a wildcard and <x> for a path variable.
    command = [sys.executable, reader, "--refuse={}<", "--", sheet]
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode != 0:
        raise WorkflowError(result.stderr.strip())
    return json.loads(result.stdout)


def split_options(key: str) -> list[str]:
    """Split a config value into words, so that each can be quoted for the shell."""
    try:
        return shlex.split(config[key])
    except ValueError as error:
        raise WorkflowError(f"config key {key}: {error}: {config[key]}") from None


OUTDIR = Path(config["outdir"])
SAMPLES = read_samples(config["samples"]) if "samples" in config else {}
REGIONS_OPTIONS = split_options("regions_args")
WINDOWS_OPTIONS = split_options("windows_args")


def sample_file(wildcards) -> str:
    """Return the sequence file of the job's sample."""
    if wildcards.sample not in SAMPLES:
        raise WorkflowError(f"sample {wildcards.sample!r} is not in the sample sheet")
    return SAMPLES[wildcards.sample]


def for_each_sample(*suffixes: str) -> Callable[..., list[str]]:
    """Return an input function that lists these results of every sample."""

    def results(wildcards) -> list[str]:
        if not SAMPLES:
            raise WorkflowError("no sample sheet: give one with --config samples=FILE")
        return [str(OUTDIR / f"{name}{end}") for name in SAMPLES for end in suffixes]

    return results


def memory_mb(options: list[str]) -> Callable[..., int]:
    """Return a resource function with the estimate that docs/pipelines.md explains."""
    exact = any(option.startswith("--exact-") for option in options)
    bytes_per_base = 4 if exact else 0.5

    def estimate(wildcards, input, threads: int, attempt: int) -> int:
        packed = (".gz", ".bgz", ".bz2", ".xz", ".zst")
        bases = sum(os.path.getsize(path) * (5 if path.endswith(packed) else 1) for path in input)
        megabases = min(bases / 1e6, 1000 * threads)
        return int(1000 + 16 * threads + bytes_per_base * megabases) * 2 ** (attempt - 1)

    return estimate

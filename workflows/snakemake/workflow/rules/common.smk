"""What the rules share: their inputs, outputs, logs, memory and parameters."""

import inspect
import itertools
import os
import re
import shlex
from collections.abc import Callable, Iterable
from pathlib import Path

from snakemake.exceptions import WorkflowError

OUTDIR = Path(PLAN["outdir"])
SAMPLES = PLAN["samples"]
COMMANDS = PLAN["commands"]


def sample_entry(wildcards) -> dict[str, str | None]:
    """Return what the sheet says of the job's sample."""
    if wildcards.sample not in SAMPLES:
        raise WorkflowError(f"sample {wildcards.sample!r} is not in the sample sheet")
    return SAMPLES[wildcards.sample]


def sample_file(wildcards) -> str:
    """Return the sequence file of the job's sample."""
    return sample_entry(wildcards)["path"]


def sample_bed(wildcards) -> str | list[str]:
    """Return the intervals that `measure` takes for the job's sample, if it has any."""
    return sample_entry(wildcards)["bed"] or []


def sample_gff(wildcards) -> str | list[str]:
    """Return the genes that `measure` takes for the job's sample, if it has any."""
    return sample_entry(wildcards)["gff"] or []


def sample_annotation(command: str) -> Callable[..., str | list[str]]:
    """Return an input function for the annotation, if the command uses one and the sample has it."""

    def annotation(wildcards) -> str | list[str]:
        return (COMMANDS[command]["annotated"] and sample_entry(wildcards)["annotation"]) or []

    return annotation


def infixes_between(longer: Iterable[str], shorter: Iterable[str]) -> tuple[str, ...]:
    """Return what some suffixes add before others, as .cores.bed adds .cores before .bed."""
    pairs = itertools.product(longer, shorter)
    return tuple(sorted({a.removesuffix(b) for a, b in pairs if a != b and a.endswith(b)}))


def sample_pattern(command: str) -> str:
    """Return a regular expression for the samples whose files a command's rule may make.

    a.cores.bed could hold the cores of the sample a, or the regions of the sample a.cores. It holds
    the regions only if the sheet has a sample called a.cores.
    """
    if not SAMPLES and command == "regions":
        return ".+"
    own = COMMANDS[command]["outputs"].values()
    others = [end for name in COMMANDS.keys() - {command} for end in COMMANDS[name]["outputs"].values()]
    theirs = infixes_between(others, own)
    ours = infixes_between(own, others)
    taken = sorted(name + end for name in SAMPLES if name.endswith(ours) for end in others)
    dotted = [re.escape(name) for name in SAMPLES if name.endswith(theirs)]
    plain = "[^/]+" if SAMPLES else ".+"
    plain += "".join(f"(?<!{re.escape(infix)})" for infix in theirs)
    return "".join(f"(?!{re.escape(file)}$)" for file in taken) + f"(?:{'|'.join([*dotted, plain])})"


def outputs(command: str) -> dict[str, str]:
    """Return a rule's outputs, by name."""
    suffixes = COMMANDS[command]["outputs"]
    paths = {name: str(OUTDIR / f"{{sample}}{suffix}") for name, suffix in suffixes.items()}
    return {name: directory(path) if name == "folder" else path for name, path in paths.items()}


def log_file(rule_name: str, stem: str = "{sample}.") -> str:
    """Return a log that has the rule's name as imported, so that two imports do not share it."""
    return f"logs/gcsweep/{stem}{imported_name(rule_name)}.log"


def results_of_samples(only: str | None = None) -> list[str]:
    """List every sample's outputs of the chosen commands, or `only` the output of that name."""
    if not SAMPLES:
        raise WorkflowError("no sample sheet: give one with --config samples=FILE")
    return [
        str(OUTDIR / f"{sample}{suffix}")
        for sample, entry in SAMPLES.items()
        for command in entry["run"]
        for name, suffix in COMMANDS[command]["outputs"].items()
        if only in (None, name)
    ]


def all_summaries(wildcards) -> list[str]:
    """List what the table is made from."""
    return results_of_samples("summary")


def all_results(wildcards) -> list[str]:
    """List what a run makes. There is a table if any of its commands writes a summary."""
    table = [str(OUTDIR / PLAN["table"])] if all_summaries(wildcards) else []
    return results_of_samples() + table


def option_files(input) -> list[tuple[str, str]]:
    """Return a job's inputs that are named after an option of gcsweep, each with that name."""
    found = []
    for name in ("bed", "gff", "annotation"):
        paths = input.get(name) or []
        found += [(name, path) for path in ([paths] if isinstance(paths, str) else paths)]
    return found


def sequence_files(input) -> list[str]:
    """Return a job's other inputs. A GFF3 file that holds its sequence may be given as both."""
    paths = list(input)
    for _, path in option_files(input):
        paths.remove(path)
    return paths


def may_be_exact(options: object, wildcards, input, threads: int) -> bool:
    """Say whether a job's options may hold --exact-gc, which takes the most memory."""
    if callable(options):
        known = {"input": input, "threads": threads}
        wanted = list(inspect.signature(options).parameters)[1:]
        # A function of the job's output or resources cannot be called before they are known.
        if {"output", "resources"} & set(wanted):
            return True
        options = options(wildcards, **{name: known[name] for name in wanted if name in known})
    return "--exact-" in str(options)


def memory_mb(command: str) -> Callable[..., int]:
    """Return a resource function with the estimate that docs/pipelines.md explains."""
    bases_per_byte = {".2bit": 4, **dict.fromkeys((".gz", ".bgz", ".bz2", ".xz", ".zst"), 5)}

    def estimate(wildcards, input, threads: int, attempt: int, rulename: str) -> int:
        bases = sum(
            os.path.getsize(path) * bases_per_byte.get(Path(path).suffix.lower(), 1)
            for path in sequence_files(input)
        )
        megabases = min(bases / 1e6, 1000 * threads)
        exact = may_be_exact(options_of_rule(rulename), wildcards, input, threads)
        bytes_per_base = COMMANDS[command]["bytes_per_base"] + (3.5 if exact else 0)
        return int(1000 + 16 * threads + bytes_per_base * megabases) * 2 ** (attempt - 1)

    return estimate


def parameters(command: str) -> dict[str, object]:
    """Return the params that run_gcsweep.py reads. Only `options` is for the user to replace."""
    suffixes = COMMANDS[command]["outputs"]

    def files(wildcards, input) -> list[str]:
        return sequence_files(input) + [f"--{name}={path}" for name, path in option_files(input)]

    def outdated_table(wildcards, output) -> str | None:
        """Return the table, if it is made from the summary that this job writes."""
        sample = wildcards.get("sample")
        if sample not in SAMPLES or command not in SAMPLES[sample]["run"]:
            return None
        summary = Path(output.get("summary", ""))
        is_gathered = "summary" in suffixes and summary.name == sample + suffixes["summary"]
        return str(summary.with_name(PLAN["table"])) if is_gathered else None

    return {
        "options": shlex.split(COMMANDS[command]["options"]),
        "command": command,
        "files": files,
        "result_name": next(iter(suffixes)),
        "naming_flags": COMMANDS[command]["naming_flags"],
        "outdated_table": outdated_table,
    }

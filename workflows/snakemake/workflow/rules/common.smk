"""What the rules share: their inputs, outputs, logs, memory and command line."""

import os
import re
import shlex
from collections.abc import Callable
from pathlib import Path

from snakemake.exceptions import WorkflowError

OUTDIR = Path(PLAN["outdir"])
SAMPLES = PLAN["samples"]
COMMANDS = PLAN["commands"]


class FallbackTarget(str):
    """A default target that counts as none, so that Snakemake gives its place to the next rule."""

    def __bool__(self) -> bool:
        return False


def restore_default_target(outer: str | None) -> None:
    """Leave the default target to a workflow that imports us, if it has any rule of its own."""
    if outer is not None:
        workflow.default_target = outer
    elif workflow.default_target is not None:
        workflow.default_target = FallbackTarget(workflow.default_target)


def sample_entry(wildcards) -> dict[str, str | None]:
    """Return what the sheet says of the job's sample."""
    if wildcards.sample not in SAMPLES:
        raise WorkflowError(f"sample {wildcards.sample!r} is not in the sample sheet")
    return SAMPLES[wildcards.sample]


def sample_file(wildcards) -> str:
    """Return the sequence file of the job's sample."""
    return sample_entry(wildcards)["path"]


def sample_bed(wildcards) -> str | list[str]:
    """Return the intervals of the job's sample, if it has any."""
    return sample_entry(wildcards)["bed"] or []


def sample_pattern(command: str) -> str:
    """Return the samples of a command. a.cores.bed is of the sample a, or of a.cores."""
    if not SAMPLES:
        return ".+"
    infixes = [f".{name}" for name in COMMANDS if name not in ("regions", "windows")]
    if command == "regions":
        dotted = [re.escape(name) for name in SAMPLES if name.endswith(tuple(infixes))]
        plain = "[^/]+" + "".join(f"(?<!{re.escape(infix)})" for infix in infixes)
        return "|".join([*dotted, plain])
    taken = [
        name + suffix
        for name in SAMPLES
        if name.endswith(f".{command}")
        for suffix in COMMANDS["regions"]["outputs"].values()
    ]
    return "".join(f"(?!{re.escape(name)}$)" for name in taken) + "[^/]+"


def outputs(command: str) -> dict[str, str]:
    """Return a rule's outputs, by name."""
    suffixes = COMMANDS[command]["outputs"]
    paths = {name: str(OUTDIR / f"{{sample}}{suffix}") for name, suffix in suffixes.items()}
    return {name: directory(path) if name == "folder" else path for name, path in paths.items()}


def log_file(rule_name: str, stem: str = "{sample}.") -> str:
    """Return a log that bears the rule's name as imported, so that two imports do not share it."""
    return f"logs/gcsweep/{stem}{workflow.modifier.modify_rulename(rule_name)}.log"


def results_of_samples(only: str | None = None) -> list[str]:
    """List every sample's outputs of the chosen commands, or `only` the output of that name."""
    if not SAMPLES:
        raise WorkflowError("no sample sheet: give one with --config samples=FILE")
    return [
        str(OUTDIR / f"{sample}{suffix}")
        for sample in SAMPLES
        for command in PLAN["run"]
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


def bed_files(input) -> list[str]:
    """Return a job's input named `bed` as a list, which is empty if there is none."""
    bed = input.get("bed") or []
    return [bed] if isinstance(bed, str) else list(bed)


def sequence_files(input) -> list[str]:
    """Return a job's inputs, but for its intervals."""
    return [path for path in input if path not in bed_files(input)]


def memory_mb(command: str) -> Callable[..., int]:
    """Return a resource function with the estimate that docs/pipelines.md explains."""
    exact = "--exact-" in COMMANDS[command]["options"]
    bytes_per_base = 4 if exact else COMMANDS[command]["bytes_per_base"]
    bases_per_byte = {".2bit": 4, **dict.fromkeys((".gz", ".bgz", ".bz2", ".xz", ".zst"), 5)}

    def estimate(wildcards, input, threads: int, attempt: int) -> int:
        bases = sum(
            os.path.getsize(path) * bases_per_byte.get(Path(path).suffix.lower(), 1)
            for path in sequence_files(input)
        )
        megabases = min(bases / 1e6, 1000 * threads)
        return int(1000 + 16 * threads + bytes_per_base * megabases) * 2 ** (attempt - 1)

    return estimate


class Options:
    """Writes a job's options into its command: params.options, then the defaults not among them.

    params.options may be text or a list. A workflow that imports us may replace it, and no
    function can read another param. So it arrives as the format specification of FIELD.
    """

    # The first character of the value's repr is a quote if it is text. Without the full stop,
    # Snakemake would take the q of a last option for its own.
    FIELD = "{params.completed:{params.options!r:.1}{params.options:q}.}"

    def __init__(self, defaults: dict[str, str]) -> None:
        self.defaults = defaults

    def __repr__(self) -> str:
        return repr(self.defaults)

    def __format__(self, specification: str) -> str:
        words = shlex.split(specification[1:-1])
        if specification.startswith(("'", '"')):
            text = "".join(words)
            try:
                words = shlex.split(text)
            except ValueError as error:
                raise WorkflowError(f"params: options: {error}: {text}") from None
        given = {word.partition("=")[0] for word in words}
        words += [f"{flag}={value}" for flag, value in self.defaults.items() if flag not in given]
        return shlex.join(words)


def parameters(command: str) -> dict[str, object]:
    """Return the params of a command. Only `options` is for the user to replace."""
    naming = ["--title"] if "report" in COMMANDS[command]["outputs"] else []
    if command == "strata":
        naming.append("--prefix")

    def completed(wildcards, input) -> Options:
        sample = wildcards.get("sample")
        return Options(dict.fromkeys(naming, sample) if sample else {})

    def files(wildcards, input) -> list[str]:
        return sequence_files(input) + [f"--bed={path}" for path in bed_files(input)]

    options = shlex.split(COMMANDS[command]["options"])
    return {"options": options, "completed": completed, "files": files}


def command_line(command: str) -> str:
    """Return the shell command that runs a command."""
    flags = {"summary": "--summary", "report": "--report"}
    names = COMMANDS[command]["outputs"]
    written = " ".join(f"{flags.get(name, '-o')} {{output.{name}:q}}" for name in names)
    return (
        f"gcsweep {command} {{params.files:q}} {Options.FIELD}"
        f" -t {{threads}} {written} 2> {{log:q}}"
    )

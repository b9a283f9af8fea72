"""Check a run's settings and sample sheet, and print what to run as JSON.

Both pipelines run this before they start a job. Standard input holds a JSON object with
`engine` and `settings`. Snakemake adds the names of the settings that are `shared` with the user's
own workflow, and Nextflow the names of those that were `typed` on the command line.
"""

from __future__ import annotations

import json
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from commands import COMMANDS
from engine import ENGINES, NEXTFLOW, Engine, SettingsError
from sample_sheet import Sample, SheetError, read_sheet
from settings import Settings, read_settings

TABLE = "gcsweep_mqc.tsv"
READS = re.compile(r"\.(fq|fastq)(\.\w+)?$", re.IGNORECASE)
BITS = re.compile(r"--input-format\W+(bits|bytes)")
# Compressed, this is a few million reads, whose domains fit in the least memory that a job gets.
MAX_READS_BYTES = 200_000_000

Faults = Iterator[tuple[Sample, str]]


def uses_annotation(settings: Settings) -> bool:
    """Say whether a command of the run takes its genes from the column `gff`."""
    return any(settings.commands[command].annotated for command in settings.run)


def used_columns(settings: Settings) -> list[str]:
    """Return the optional columns of the sheet that the run reads."""
    if "measure" in settings.run:
        return ["bed", "gff"]
    return ["gff"] if uses_annotation(settings) else []


def choose_commands(
    samples: dict[str, Sample], settings: Settings
) -> tuple[dict[str, list[str]], list[str]]:
    """Return the commands to run on each sample, and any warnings.

    A run that names no commands leaves out `domains` for a sample on which it would fail.
    """
    runs = dict.fromkeys(samples, settings.run)
    if not settings.runs_defaults:
        return runs, []
    names = {name.casefold() for name in samples}
    reading_bits = {name for name in settings.run if BITS.search(settings.commands[name].options)}
    warnings = []
    for name, sample in samples.items():
        if reading_bits and "domains" not in reading_bits:
            reason = "the other commands read bits; give --input-format in domains_args too"
        elif READS.search(sample.path.name) and sample.path.stat().st_size > MAX_READS_BYTES:
            reason = "it would keep every read in memory; to run it anyway, name it in commands"
        elif f"{name}.domains".casefold() in names:
            reason = f"sample '{name}.domains' has files of the same names"
        else:
            continue
        runs[name] = [command for command in settings.run if command != "domains"]
        warnings.append(f"domains is left out for sample {name!r}, because {reason}")
    return runs, warnings


def shared_results(
    samples: dict[str, Sample], runs: dict[str, list[str]], settings: Settings
) -> Faults:
    """Find the samples, such as `a.cores` beside `a`, whose files have another sample's names."""
    # Snakemake gives a short name to the rule that has it, even if that command is not to run.
    short = [name for name, command in COMMANDS.items() if command.has_short_names]
    writers: dict[str, str] = {}
    for name in sorted(samples, key=len):
        files = {
            f"{name}{suffix}".casefold(): f"the {command} of sample {name!r}"
            for command in (*short, *runs[name])
            for suffix in settings.commands[command].outputs.values()
        }
        for other in sorted({writers[file] for file in files if file in writers}):
            yield samples[name], f"sample {name!r} would share its files with {other}; rename one"
        writers.update(files)


def inputs_at_risk(samples: dict[str, Sample], settings: Settings) -> Faults:
    """Find the inputs that lie where a result goes. Snakemake may run any rule to remake one."""
    outdir = Path(os.path.realpath(settings.outdir))
    suffixes = [end for command in settings.commands.values() for end in command.outputs.values()]
    results = {TABLE} | {f"{name}{suffix}".casefold() for name in samples for suffix in suffixes}
    columns = used_columns(settings)
    for sample in samples.values():
        intervals = (path for column, path in sample.intervals.items() if column in columns)
        for path in (sample.path, *intervals):
            places = (path.parent.resolve() / path.name, path.resolve())
            inside = (place.relative_to(outdir) for place in places if outdir in place.parents)
            if any(place.parts[0].casefold() in results for place in inside):
                yield sample, f"a result would replace {path}; move it, or choose another outdir"


def misused_genes(engine: Engine, samples: dict[str, Sample], settings: Settings) -> Faults:
    """Find the samples whose `gff` would be left unread, or would make a job fail."""
    measures = "measure" in settings.run
    lists_genes = any(settings.commands[name].annotated for name in settings.run if name != "plot")
    for sample in samples.values():
        files = files_of(sample)
        if measures and len(sample.intervals) > 1 and not uses_annotation(settings):
            yield sample, "both bed and gff are given, but measure takes one; empty the other"
        if measures and files["gff"] and "fasta" in settings.commands["measure"].outputs:
            yield sample, "measure cannot write the sequences of a gff; unset measure_sequences"
        # A search's process stages both files in one folder.
        annotation = Path(files["annotation"] or "")
        if engine is NEXTFLOW and lists_genes and annotation.name == sample.path.name:
            yield sample, f"the sequence and the gff are both called {annotation.name}; rename one"


def files_of(sample: Sample) -> dict[str, str | None]:
    """Return a sample's files by the option that takes them. A file that it lacks is None."""
    bed = sample.intervals.get("bed")
    gff = sample.intervals.get("gff")
    # A file that holds both genes and sequence needs no annotation beside it.
    is_separate = gff and os.path.realpath(gff) != os.path.realpath(sample.path)
    files = {
        "path": sample.path,
        "bed": bed,
        "gff": None if bed else gff,
        "annotation": gff if is_separate else None,
    }
    return {option: str(path) if path else None for option, path in files.items()}


def make_plan(engine: Engine, settings: Settings) -> dict[str, object]:
    """Return the plan, if every result can be written without harm. Or raise SheetError."""
    samples: dict[str, Sample] = {}
    if settings.sheet is not None:
        samples = read_sheet(Path(settings.sheet), engine.refused, used_columns(settings))
    runs, warnings = choose_commands(samples, settings)
    faults = [
        *misused_genes(engine, samples, settings),
        *shared_results(samples, runs, settings),
        *inputs_at_risk(samples, settings),
    ]
    if faults:
        lines = (f"{settings.sheet}, line {sample.line}: {fault}" for sample, fault in faults)
        raise SheetError("\n".join(lines))
    return {
        "outdir": settings.outdir,
        "table": TABLE,
        "run": settings.run,
        "warnings": settings.warnings + warnings,
        "commands": {
            name: {
                "options": command.options,
                "outputs": command.outputs,
                "annotated": command.annotated,
                "naming_flags": COMMANDS[name].naming_flags,
                "bytes_per_base": command.bytes_per_base,
            }
            for name, command in settings.commands.items()
        },
        "samples": {
            name: {**files_of(sample), "run": runs[name]} for name, sample in samples.items()
        },
    }


def main() -> None:
    """Print the plan, or exit 1 with the faults on standard error."""
    request = json.loads(sys.stdin.buffer.read())
    engine = ENGINES[request["engine"]]
    try:
        settings = read_settings(
            engine, request["settings"], request.get("shared", ()), request.get("typed", ())
        )
        plan = make_plan(engine, settings)
    except (SettingsError, SheetError) as error:
        sys.exit(str(error))
    print(json.dumps(plan, indent=2))


if __name__ == "__main__":
    main()

"""Run the gcsweep command of one Snakemake job.

The rules run this script, and not a `shell` line, because the command line depends on
`params.options`. A workflow that imports a rule may replace that parameter, with text or with a
list, and only the job itself sees the final value. No shell reads the options, so they stay text.
"""

import shlex
import subprocess
import sys
from pathlib import Path
from typing import Any

# The option that names each output. Any other output is the command's main result.
OUTPUT_FLAGS = {"summary": "--summary", "report": "--report", "fasta": "--sequences"}
WARNING = "gcsweep: warning: "


def option_words(options: object) -> list[str]:
    """Return the user's options as words. Text is split as a shell would, with no expansion."""
    if isinstance(options, (list, tuple, set, frozenset)):
        return [str(word) for word in options]
    try:
        return shlex.split(str(options))
    except ValueError as error:
        raise ValueError(f"params: options: {error}: {options}") from None


def output_words(job: Any) -> list[str]:
    """Return the options that name the job's outputs, which an importing workflow may replace."""
    extras = {
        flag: str(job.output[name]) for name, flag in OUTPUT_FLAGS.items() if job.output.get(name)
    }
    others = [str(path) for path in job.output if str(path) not in extras.values()]
    named = job.output.get(job.params.result_name)
    results = [str(named)] if named else others
    if len(results) != 1:
        raise ValueError(
            f"rule {job.rule} must have one output for its result, but has {len(results)}. Name "
            'any others, as in: output: "{sample}.bed", summary="{sample}.json", '
            'report="{sample}.html", fasta="{sample}.regions.fa"'
        )
    return ["-o", *results, *(word for pair in extras.items() for word in pair)]


def command_line(job: Any) -> list[str]:
    """Return the words of the job's command."""
    options = option_words(job.params.options)
    skipped = {word.partition("=")[0] for word in options}
    # Only a report or a figure has a title.
    if job.params.command != "plot" and not job.output.get("report"):
        skipped.add("--title")
    sample = job.wildcards.get("sample")
    if sample:
        options += [f"{flag}={sample}" for flag in job.params.naming_flags if flag not in skipped]
    words = ["gcsweep", job.params.command, *job.params.files, *options, "-t", str(job.threads)]
    return words + output_words(job)


def main(job: Any) -> int:
    """Run the command, and return its exit status.

    Its messages go to the job's log. Its warnings also go to the console, where they are seen.
    """
    # If this job fails, the table is not made again, and the old one would look current.
    if job.params.outdated_table:
        Path(job.params.outdated_table).unlink(missing_ok=True)
    with open(job.log[0], "w", encoding="utf-8", errors="surrogateescape") as log:
        try:
            words = command_line(job)
            print(shlex.join(words), file=log, flush=True)
            status = subprocess.run(words, stderr=log, check=False).returncode
        except (OSError, ValueError) as error:
            for stream in (log, sys.stderr):
                print(f"cannot run gcsweep: {error}", file=stream)
            return 1
    label = " ".join(filter(None, [job.wildcards.get("sample"), f"({job.params.command})"]))
    for line in Path(job.log[0]).read_text(encoding="utf-8", errors="replace").splitlines():
        if line.startswith(WARNING):
            print(f"{label}: {line}", file=sys.stderr)
    return status


if __name__ == "__main__":
    # Snakemake defines this variable before the script's first line.
    sys.exit(main(globals()["snakemake"]))

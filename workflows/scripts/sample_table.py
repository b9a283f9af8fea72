"""Gather the summaries of all samples into one table, as TSV with a header that MultiQC reads."""

from __future__ import annotations

import argparse
import json
import sys
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

SUFFIX = ".summary.json"
# The command whose name is in neither its files' names nor its columns'.
PLAIN_COMMAND = "regions"
RELATIONS = {"min": "≥", "max": "≤", "exact": "="}
# The commands whose results must lie strictly beyond their threshold, and their signs.
STRICT_COMMANDS = {"cores", "islands"}
STRICT_RELATIONS = {"min": ">", "max": "<"}


class Column(NamedTuple):
    """A column of the table, and how MultiQC shows it."""

    name: str
    title: str
    description: str
    format: str = "{:,.0f}"


SEQUENCE_COLUMNS = (
    Column("records", "Records", "Contigs or reads"),
    Column("length", "Length", "Bases in all records"),
    Column("ambiguous", "Ambiguous", "Bases that count as neither GC nor AT"),
    Column("gc_fraction", "GC", "GC as a fraction of the counted bases", "{:.4f}"),
)
RESULT_COLUMNS = (
    Column("regions", "Regions", "Rows of the result"),
    Column("bases_covered", "Covered", "Bases in those regions"),
    Column("longest_region", "Longest", "Length of the longest region"),
)
DOMAIN_COLUMNS = (
    Column("background", "Background", "The GC that domains are compared with", "{:.4f}"),
    Column("rich_share", "Rich", "Share of the counted bases in GC-rich domains", "{:.4f}"),
    Column("poor_share", "Poor", "Share of the counted bases in GC-poor domains", "{:.4f}"),
)
THRESHOLD_COLUMN = Column("threshold", "Threshold", "The test that the regions meet", "{}")


class Summary(NamedTuple):
    """The cells that one command gives to one sample's row, by their field in the summary."""

    sample: str
    command: str
    threshold: str
    cells: dict[str, str]


class SummaryError(Exception):
    """A file that is not a summary this script can read."""


def for_command(command: str, column: Column) -> Column:
    """Return a column with the command in its name and its title."""
    if command == PLAIN_COMMAND:
        return column
    return column._replace(name=f"{command}_{column.name}", title=f"{command}: {column.title}")


def percentage(fraction: str) -> str:
    """Write a fraction such as 3/5 as 60%. One that has no short percentage, such as 1/3, stays."""
    percent = Fraction(fraction) * 100
    return f"{float(percent):g}%" if (percent * 1000).denominator == 1 else fraction


def describe_threshold(parameters: dict[str, Any]) -> str:
    """Return the test that a run's regions meet, such as "GC ≥ 60%", or "" if there is none."""
    bounds = [(kind, parameters.get(f"{kind}_gc")) for kind in ("min", "max")]
    if threshold := parameters.get("threshold"):
        bounds = [(threshold["kind"], threshold)]
    signs = STRICT_RELATIONS if parameters["command"] in STRICT_COMMANDS else RELATIONS
    tests = [f"GC {signs[kind]} {percentage(bound['fraction'])}" for kind, bound in bounds if bound]
    if parameters.get("min_ratio") is not None:
        tests.append(f"CpG ratio > {parameters['min_ratio']}")
    if parameters.get("contrast"):
        tests.append(f"contrast {percentage(parameters['contrast']['fraction'])}")
        tests.append(f"penalty {parameters['penalty']:g}")
    return " and ".join(tests)


def command_columns(command: str, thresholds: set[str]) -> dict[str, Column]:
    """Return a command's columns by field, stating the threshold that its samples were given.

    One threshold goes in the title of the count. If samples differ, it gets a column of its own.
    """
    shown = RESULT_COLUMNS + (DOMAIN_COLUMNS if command == "domains" else ())
    columns = {column.name: for_command(command, column) for column in shown}
    if len(thresholds) > 1:
        return {**columns, "threshold": for_command(command, THRESHOLD_COLUMN)}
    [threshold] = thresholds
    if threshold:
        count = columns["regions"]
        columns["regions"] = count._replace(
            title=f"{count.title} ({threshold})", description=f"Regions with {threshold}"
        )
    return columns


def multiqc_header(columns: list[Column]) -> list[str]:
    """Return the comment lines that make MultiQC draw a table. They hold YAML."""
    settings = {
        "id": "gcsweep",
        "section_name": "gcsweep",
        "description": "GC content and regions of each sample.",
        "plot_type": "table",
        "pconfig": {"id": "gcsweep_samples", "title": "gcsweep: samples"},
    }
    lines = [f"# {key}: {json.dumps(value)}" for key, value in settings.items()]
    lines.append("# headers:")
    for column in columns:
        shown = {"title": column.title, "description": column.description, "format": column.format}
        lines.append(f"#   {column.name}: {json.dumps(shown, ensure_ascii=False)}")
    return lines


def read_summary(path: Path) -> Summary:
    """Read one summary. A value that the sample lacks is an empty cell."""
    try:
        summary = json.loads(path.read_bytes())
        if (summary["format"], summary["format_version"]) != ("gcsweep-summary", 1):
            raise SummaryError(f"{path}: not version 1 of the gcsweep summary format")
        totals = summary["totals"]
        longest = totals["longest_region"]
        values = {**totals, "longest_region": longest and longest["length"]}
        fields = [column.name for column in SEQUENCE_COLUMNS + RESULT_COLUMNS]
        cells = {field: format_cell(values[field]) for field in fields}
        command = summary["parameters"]["command"]
        if command == "domains":
            cells["background"] = format_cell(summary["background"])
            for name in ("rich", "poor"):
                # A class that --class leaves out is null.
                counts = summary["classes"][name]
                cells[f"{name}_share"] = format_cell(counts and counts["share"])
        threshold = describe_threshold(summary["parameters"])
    except OSError as error:
        raise SummaryError(f"{path}: {error.strerror}") from error
    except KeyError as error:
        raise SummaryError(f"{path}: not a gcsweep summary: no {error} field") from error
    except (TypeError, ValueError) as error:
        raise SummaryError(f"{path}: not a gcsweep summary: {error}") from error
    suffix = SUFFIX if command == PLAIN_COMMAND else f".{command}{SUFFIX}"
    if not path.name.endswith(suffix):
        raise SummaryError(f"{path}: the name must be SAMPLE{suffix}")
    return Summary(path.name[: -len(suffix)], command, threshold, cells)


def format_cell(value: float | None) -> str:
    """Write a count in full and a fraction to six decimals, as gcsweep's own tables do."""
    if value is None:
        return ""
    return f"{value:.6f}" if isinstance(value, float) else str(value)


def table_lines(summaries: list[Summary]) -> list[str]:
    """Return the table: a row for each sample, and a group of columns for each command."""
    columns = {column.name: column for column in SEQUENCE_COLUMNS}
    rows: dict[str, dict[str, str]] = {}
    commands = {summary.command for summary in summaries}
    for command in sorted(commands, key=lambda name: (name != PLAIN_COMMAND, name)):
        group = [summary for summary in summaries if summary.command == command]
        by_field = command_columns(command, {summary.threshold for summary in group})
        columns.update({column.name: column for column in by_field.values()})
        for sample, _, threshold, cells in group:
            # Commands differ on these only if their options do. The first command decides.
            row = rows.setdefault(sample, {c.name: cells[c.name] for c in SEQUENCE_COLUMNS})
            values = {**cells, "threshold": threshold}
            row.update({column.name: values[field] for field, column in by_field.items()})
    body = [[sample, *(rows[sample].get(name, "") for name in columns)] for sample in sorted(rows)]
    lines = ["\t".join(row) for row in (["sample", *columns], *body)]
    return multiqc_header(list(columns.values())) + lines


def main() -> None:
    """Print the table, sorted by sample, or exit 1 with the fault on standard error."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("summaries", type=Path, nargs="+")
    try:
        lines = table_lines([read_summary(path) for path in parser.parse_args().summaries])
    except SummaryError as error:
        sys.exit(str(error))
    sys.stdout.buffer.write("".join(f"{line}\n" for line in lines).encode())


if __name__ == "__main__":
    main()

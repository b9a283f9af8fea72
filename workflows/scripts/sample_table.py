"""Gather the summaries of all samples into one table, as TSV with a header that MultiQC reads."""

from __future__ import annotations

import argparse
import json
import sys
from pathlib import Path
from typing import NamedTuple

SUFFIX = ".summary.json"
# The command whose name is in neither its files' names nor its columns'.
PLAIN_COMMAND = "regions"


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
    Column("regions", "Regions", "Regions that meet the threshold"),
    Column("bases_covered", "Covered", "Bases in those regions"),
    Column("longest_region", "Longest", "Length of the longest region"),
)


class Summary(NamedTuple):
    """The cells that one command gives to one sample's row, by their field in the summary."""

    sample: str
    command: str
    cells: dict[str, str]


class SummaryError(Exception):
    """A file that is not a summary this script can read."""


def result_columns(command: str) -> dict[str, Column]:
    """Return a command's columns, by their field in the summary."""
    if command == PLAIN_COMMAND:
        return {column.name: column for column in RESULT_COLUMNS}
    return {
        column.name: Column(
            f"{command}_{column.name}",
            f"{command}: {column.title}",
            f"Rows that gcsweep {command} wrote"
            if column.name == "regions"
            else column.description,
        )
        for column in RESULT_COLUMNS
    }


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
        lines.append(f"#   {column.name}: {json.dumps(shown)}")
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
    except OSError as error:
        raise SummaryError(f"{path}: {error.strerror}") from error
    except KeyError as error:
        raise SummaryError(f"{path}: not a gcsweep summary: no {error} field") from error
    except (TypeError, ValueError) as error:
        raise SummaryError(f"{path}: not a gcsweep summary: {error}") from error
    suffix = SUFFIX if command == PLAIN_COMMAND else f".{command}{SUFFIX}"
    if not path.name.endswith(suffix):
        raise SummaryError(f"{path}: the name must be SAMPLE{suffix}")
    return Summary(path.name[: -len(suffix)], command, cells)


def format_cell(value: float | None) -> str:
    """Write a count in full and a fraction to six decimals, as gcsweep's own tables do."""
    if value is None:
        return ""
    return f"{value:.6f}" if isinstance(value, float) else str(value)


def table_lines(summaries: list[Summary]) -> list[str]:
    """Return the table: a row for each sample, and a group of columns for each command."""
    summaries = sorted(summaries, key=lambda s: (s.command != PLAIN_COMMAND, s.command))
    columns = {column.name: column for column in SEQUENCE_COLUMNS}
    rows: dict[str, dict[str, str]] = {}
    for sample, command, cells in summaries:
        # Commands differ on these only if their options do. The first command decides.
        row = rows.setdefault(sample, {c.name: cells[c.name] for c in SEQUENCE_COLUMNS})
        for field, column in result_columns(command).items():
            columns[column.name] = column
            row[column.name] = cells[field]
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

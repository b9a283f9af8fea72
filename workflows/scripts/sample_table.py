"""Gather SAMPLE.summary.json files into one table, as TSV with a header that MultiQC reads."""

from __future__ import annotations

import argparse
import json
import sys
from pathlib import Path
from typing import NamedTuple

SUFFIX = ".summary.json"


class Column(NamedTuple):
    """A column of the table, and how MultiQC shows it."""

    name: str
    title: str
    description: str
    format: str = "{:,.0f}"


COLUMNS = (
    Column("records", "Records", "Contigs or reads"),
    Column("length", "Length", "Bases in all records"),
    Column("ambiguous", "Ambiguous", "Bases that count as neither GC nor AT"),
    Column("gc_fraction", "GC", "GC as a fraction of the counted bases", "{:.4f}"),
    Column("regions", "Regions", "Regions that meet the threshold"),
    Column("bases_covered", "Covered", "Bases in those regions"),
    Column("longest_region", "Longest", "Length of the longest region"),
)


class SummaryError(Exception):
    """A file that is not a summary this script can read."""


def multiqc_header() -> list[str]:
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
    for column in COLUMNS:
        shown = {"title": column.title, "description": column.description, "format": column.format}
        lines.append(f"#   {column.name}: {json.dumps(shown)}")
    return lines


def read_row(path: Path) -> list[str]:
    """Return one sample's cells. A value that the sample lacks is an empty cell."""
    if not path.name.endswith(SUFFIX):
        raise SummaryError(f"{path}: the name must be SAMPLE{SUFFIX}")
    try:
        summary = json.loads(path.read_bytes())
        if (summary["format"], summary["format_version"]) != ("gcsweep-summary", 1):
            raise SummaryError(f"{path}: not version 1 of the gcsweep summary format")
        totals = summary["totals"]
        longest = totals["longest_region"]
        values = {**totals, "longest_region": longest and longest["length"]}
        cells = [values[column.name] for column in COLUMNS]
    except OSError as error:
        raise SummaryError(f"{path}: {error.strerror}") from error
    except KeyError as error:
        raise SummaryError(f"{path}: not a gcsweep summary: no {error} field") from error
    except (TypeError, ValueError) as error:
        raise SummaryError(f"{path}: not a gcsweep summary: {error}") from error
    return [path.name[: -len(SUFFIX)], *map(format_cell, cells)]


def format_cell(value: float | None) -> str:
    """Write a count in full and a fraction to six decimals, as gcsweep's own tables do."""
    if value is None:
        return ""
    return f"{value:.6f}" if isinstance(value, float) else str(value)


def main() -> None:
    """Print the table, sorted by sample, or exit 1 with the fault on standard error."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("summaries", type=Path, nargs="+")
    try:
        rows = sorted(read_row(path) for path in parser.parse_args().summaries)
    except SummaryError as error:
        sys.exit(str(error))
    header = ["sample", *(column.name for column in COLUMNS)]
    lines = multiqc_header() + ["\t".join(row) for row in (header, *rows)]
    sys.stdout.buffer.write("".join(f"{line}\n" for line in lines).encode())


if __name__ == "__main__":
    main()

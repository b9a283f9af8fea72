"""Compare a pipeline's results with what gcsweep writes when it is run by hand."""

import csv
import html
import json
import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

from engines import run

SUFFIXES = (".bed", ".bw", ".summary.json", ".report.html")
TABLE = "gcsweep_mqc.tsv"


def summary_of(path: Path) -> dict:
    """Return a summary without the input's path, which an engine may spell its own way."""
    summary = json.loads(path.read_text())
    summary["parameters"]["inputs"] = [Path(name).name for name in summary["parameters"]["inputs"]]
    return summary


def report_of(path: Path, summary: Path) -> str:
    """Return a report without its command line and the input's folder."""
    [source] = json.loads(summary.read_text())["parameters"]["inputs"]
    page = re.sub(r"gcsweep regions [^<]*--report[^<]*", "", path.read_text())
    return html.unescape(page).replace(source, Path(source).name)


def assert_sample_matches(
    results: Path,
    name: str,
    source: Path,
    regions_args: Sequence[str] = (),
    windows_args: Sequence[str] = (),
) -> None:
    with tempfile.TemporaryDirectory() as folder:
        bed, track, summary, report = (Path(folder, f"direct{end}") for end in SUFFIXES)
        outputs = ["-o", bed, "--summary", summary, "--report", report]
        run(Path(folder), "gcsweep", "regions", source, *regions_args, *outputs)
        run(Path(folder), "gcsweep", "windows", source, *windows_args, "-o", track)
        assert (results / f"{name}.bed").read_bytes() == bed.read_bytes()
        assert (results / f"{name}.bw").read_bytes() == track.read_bytes()
        piped = results / f"{name}.summary.json"
        assert summary_of(piped) == summary_of(summary)
        assert report_of(results / f"{name}.report.html", piped) == report_of(report, summary)


def read_table(results: Path) -> dict[str, dict[str, str]]:
    lines = [line for line in (results / TABLE).read_text().splitlines() if line[0] != "#"]
    return {row["sample"]: row for row in csv.DictReader(lines, delimiter="\t")}


def assert_results_match(results: Path, samples: dict[str, Path], **args: Sequence[str]) -> None:
    """The folder holds each sample's results and a table that agrees with them, and no more."""
    expected = {TABLE} | {f"{name}{end}" for name in samples for end in SUFFIXES}
    assert {path.name for path in results.iterdir()} == expected
    table = read_table(results)
    assert list(table) == sorted(samples)
    for name, source in samples.items():
        assert_sample_matches(results, name, source, **args)
        regions = [line.split("\t") for line in (results / f"{name}.bed").read_text().splitlines()]
        assert int(table[name]["regions"]) == len(regions)
        assert int(table[name]["bases_covered"]) == sum(int(r[2]) - int(r[1]) for r in regions)

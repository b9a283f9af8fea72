"""Compare a pipeline's results with what gcsweep writes when it is run by hand."""

import csv
import html
import json
import re
import shlex
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

from engines import run

TABLE = "gcsweep_mqc.tsv"
# Only Nextflow writes this.
VERSIONS = "pipeline_info/gcsweep_software_mqc_versions.yml"
# What follows a sample's name in the result, the summary and the report of each command.
SUFFIXES = {
    "regions": (".bed", ".summary.json", ".report.html"),
    "windows": (".bw",),
    "cores": (".cores.bed", ".cores.summary.json", ".cores.report.html"),
    "domains": (".domains.bed", ".domains.summary.json", ".domains.report.html"),
    "longest": (".longest.bed", ".longest.summary.json", ".longest.report.html"),
    "densest": (".densest.bed", ".densest.summary.json", ".densest.report.html"),
    "islands": (".islands.bed", ".islands.summary.json", ".islands.report.html"),
    "measure": (".measure.tsv", ".measure.summary.json", ".measure.report.html"),
    "strata": (".strata", ".strata.summary.json", ".strata.report.html"),
    "plot": (".plot.svg",),
}
DEFAULT = {"regions": "", "windows": "", "domains": ""}
EVERY_COMMAND = {
    "regions": "--min-gc 55%",
    "windows": "--size 500",
    "cores": "--max-gc 2/5 -l 100",
    "domains": "--penalty 20 --contrast 4%",
    "longest": "--min-gc 0.7",
    "densest": "-l 50",
    "islands": "-l 150",
    "measure": "--mask-lowercase",
    "strata": "--method cores",
    "plot": "--width 120",
}


def settings_for(commands: Mapping[str, str]) -> dict[str, str]:
    """Return the settings that run these commands with these options."""
    options = {f"{command}_args": text for command, text in commands.items() if text}
    return {"commands": ",".join(commands), **options}


def file_names(samples: Iterable[str], commands: Iterable[str]) -> set[str]:
    return {f"{s}{end}" for s in samples for command in commands for end in SUFFIXES[command]}


def names_in(results: Path) -> set[str]:
    """Return the names in a folder of results, but for the folder of software versions."""
    return {path.name for path in results.glob("*")} - {Path(VERSIONS).parent.name}


def content(path: Path) -> bytes | dict[str, bytes]:
    """Return a file's bytes, or those of each file in a folder but for Snakemake's own mark."""
    if not path.is_dir():
        return path.read_bytes()
    return {f.name: f.read_bytes() for f in path.iterdir() if f.name != ".snakemake_timestamp"}


def described(summary_path: Path, report_path: Path) -> tuple[dict, str]:
    """Return a summary and a report, without what an engine may spell its own way."""
    summary = json.loads(summary_path.read_text())
    page = html.unescape(re.sub(r"gcsweep \w+ [^<]*--report[^<]*", "", report_path.read_text()))
    parameters = summary["parameters"]
    named = ("bed", "gff", "annotation")
    for path in filter(None, [*parameters["inputs"], *map(parameters.get, named)]):
        page = page.replace(path, Path(path).name)
    parameters["inputs"] = [Path(path).name for path in parameters["inputs"]]
    for name in named:
        parameters[name] = parameters.get(name) and Path(parameters[name]).name
    return summary, page


def assert_command_matches(
    results: Path,
    name: str,
    sources: list[Path],
    command: str,
    options: str = "",
    result: str | None = None,
    sequences: bool = False,
) -> None:
    """`result` is what follows the name in the result, if that is not the default."""
    with tempfile.TemporaryDirectory() as folder:
        default, *others = SUFFIXES[command]
        piped = [results / f"{name}{end}" for end in (result or default, *others)]
        direct = [Path(folder, path.name) for path in piped]
        words = shlex.split(options)
        for flag, path in zip(("-o", "--summary", "--report"), direct, strict=False):
            words += [flag, path]
        if command != "windows" and "--title" not in words:
            words.append(f"--title={name}")
        if command == "strata":
            words.append(f"--prefix={name}")
        fasta = f"{name}.{command}.fa"
        if sequences:
            words.append(f"--sequences={fasta}")
        run(Path(folder), "gcsweep", command, *sources, *words)
        if sequences:
            assert content(results / fasta) == content(Path(folder, fasta)) != b""
        # Not `==` in the assertion, which would have pytest compare megabytes line by line.
        same = content(piped[0]) == content(direct[0])
        assert same, f"{piped[0]} differs from a direct run"
        if piped[1:]:
            assert described(*piped[1:]) == described(*direct[1:])


def read_table(results: Path) -> dict[str, dict[str, str]]:
    lines = [line for line in (results / TABLE).read_text().splitlines() if line[0] != "#"]
    return {row["sample"]: row for row in csv.DictReader(lines, delimiter="\t")}


def assert_results_match(
    results: Path,
    samples: Mapping[str, Path],
    commands: Mapping[str, str] = DEFAULT,
    beds: Mapping[str, Path] | None = None,
    gffs: Mapping[str, Path] | None = None,
) -> None:
    """The folder holds each sample's results and a table that agrees with them, and no more."""
    assert names_in(results) == {TABLE} | file_names(samples, commands)
    table = read_table(results)
    assert list(table) == sorted(samples)
    for name, source in samples.items():
        for command, options in commands.items():
            for flag, files in (("--bed", beds), ("--gff", gffs)):
                if command == "measure" and name in (files or {}):
                    options += f" {flag} {shlex.quote(str(files[name]))}"
            if command == "plot" and name in (gffs or {}):
                options += f" --annotation {shlex.quote(str(gffs[name]))}"
            assert_command_matches(results, name, [source], command, options)
            if SUFFIXES[command][1:]:
                assert_row_matches(table[name], results, command)


def assert_row_matches(row: dict[str, str], results: Path, command: str) -> None:
    result, summary, _ = (results / f"{row['sample']}{end}" for end in SUFFIXES[command])
    prefix = "" if command == "regions" else f"{command}_"
    totals = json.loads(summary.read_text())["totals"]
    counted = [int(row[f"{prefix}{column}"]) for column in ("regions", "bases_covered")]
    assert counted == [totals["regions"], totals["bases_covered"]]
    if result.suffix == ".bed":
        regions = [line.split("\t") for line in result.read_text().splitlines()]
        assert counted == [len(regions), sum(int(r[2]) - int(r[1]) for r in regions)]


def assert_multiqc_shows_the_table(folder: Path, results: Path) -> None:
    """MultiQC, run in the folder, has read every cell and drawn the table."""
    data = json.loads((folder / "multiqc_data/multiqc_data.json").read_text())
    shown = data["report_saved_raw_data"]["multiqc_gcsweep_samples"]
    table = read_table(results)
    assert shown.keys() == table.keys()
    for name, row in table.items():
        cells = {column: float(cell) for column, cell in row.items() if cell and column != "sample"}
        assert {column: shown[name][column] for column in cells} == cells
    assert '<table id="gcsweep_samples' in (folder / "multiqc_report.html").read_text()

#!/usr/bin/env python3
"""Makes the table in docs/domains.md of how well `domains` finds labelled features.

Each FOLDER gives one row. It holds, for each genome, NAME.bed with the labelled features, and the
sequence as NAME with any other extensions, such as NAME.fa.gz. The rich and poor domains are
compared with the labels base by base, and each score is the mean over the genomes.
"""

import argparse
import json
import math
import shlex
import subprocess
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from statistics import mean
from typing import Any

from harness import gcsweep, print_table

# A feature is too like its genome if its GC is within this much of the background.
NEAR_BACKGROUND = 0.05
INDEX_SUFFIXES = {".fai", ".gzi", ".tbi"}

Row = dict[str, Any]


@dataclass(frozen=True)
class Score:
    """The bases of one genome."""

    total: int
    called: int
    labelled: int
    both: int
    # The bases of all labelled features, and of those whose GC is near the background.
    in_features: int
    near_background: int

    @property
    def precision(self) -> float:
        return self.both / self.called if self.called else 0.0

    @property
    def recall(self) -> float:
        return self.both / self.labelled

    @property
    def f1(self) -> float:
        return 2 * self.both / (self.called + self.labelled)

    @property
    def mcc(self) -> float:
        """Matthews' correlation coefficient, which is 0 for calls that are made at random."""
        spread = math.prod(bases * (self.total - bases) for bases in (self.called, self.labelled))
        excess = self.both * self.total - self.called * self.labelled
        return excess / math.sqrt(spread) if spread else 0.0


def run(command: list[str]) -> list[Row]:
    done = subprocess.run([*command, "-q", "-f", "jsonl"], stdout=subprocess.PIPE)
    if done.returncode != 0:
        raise SystemExit(f"{shlex.join(command)} failed")
    return [json.loads(line) for line in done.stdout.splitlines()]


def covered_bases(rows: list[Row]) -> int:
    """Counts each base that lies in any of the rows once."""
    bases = 0
    covered_to: dict[str, int] = defaultdict(int)
    for row in sorted(rows, key=lambda row: row["start"]):
        bases += max(0, row["end"] - max(row["start"], covered_to[row["chrom"]]))
        covered_to[row["chrom"]] = max(row["end"], covered_to[row["chrom"]])
    return bases


def find_genome(labels: Path) -> Path:
    others = (path for path in labels.parent.iterdir() if path != labels)
    named = [path for path in others if path.name.startswith(f"{labels.stem}.")]
    genomes = [path for path in named if path.suffix not in INDEX_SUFFIXES]
    if len(genomes) != 1:
        raise SystemExit(
            f"{labels}: {len(genomes)} files are named {labels.stem}.*, and one must be"
        )
    return genomes[0]


def score(binary: str, labels: Path, options: list[str]) -> Score:
    genome = str(find_genome(labels))
    features = run([binary, "measure", genome, "--bed", str(labels), "--clip"])
    if not covered_bases(features):
        raise SystemExit(f"{labels}: it labels no base")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "summary.json"
        calls = run([binary, "domains", genome, *options, "--summary", str(path)])
        summary = json.loads(path.read_text())
    called = covered_bases(calls)
    labelled = covered_bases(features)
    counted = [row for row in features if row["gc_fraction"] is not None]
    background = summary["background"]
    near = [row for row in counted if abs(row["gc_fraction"] - background) < NEAR_BACKGROUND]
    return Score(
        total=summary["totals"]["length"],
        called=called,
        labelled=labelled,
        both=called + labelled - covered_bases(calls + features),
        in_features=sum(row["length"] for row in counted),
        near_background=sum(row["length"] for row in near),
    )


def summarise(binary: str, folder: Path, options: list[str]) -> list[str]:
    scores = [score(binary, labels, options) for labels in sorted(folder.glob("*.bed"))]
    if not scores:
        raise SystemExit(f"{folder}: it holds no file of labels, NAME.bed")
    each = [(it.precision, it.recall, it.f1, it.mcc) for it in scores]
    means = [f"{mean(column):.2f}" for column in zip(*each, strict=True)]
    near = sum(it.near_background for it in scores) / sum(it.in_features for it in scores)
    return [folder.resolve().name, str(len(scores)), *means, f"{near:.0%}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", metavar="FOLDER", type=Path, nargs="+")
    parser.add_argument(
        "--options",
        default="--class rich,poor",
        help="the options of `domains`, as in --options='--class poor' (default: %(default)s)",
    )
    arguments = parser.parse_args()
    binary = gcsweep()
    rows = [
        summarise(binary, folder, shlex.split(arguments.options)) for folder in arguments.folders
    ]
    near = "Labelled bases in features within 5 points of the background"
    print_table(["Labels", "Genomes", "Precision", "Recall", "F1", "MCC", near], rows)


if __name__ == "__main__":
    main()

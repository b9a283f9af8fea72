#!/usr/bin/env python3
"""Measures gcsweep beside `seqtk gc` and `wc -l`, and prints the tables of docs/performance.md.

Needs Debian or Ubuntu, whose packages supply the peers and the genomes, and 2.5 GB of disk.
"""

import argparse
import re
import shlex
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import inputs
from harness import DATA, Run, gcsweep, hardware, install, measure, print_table

THRESHOLDS = ["1/2", "1/3", "2/5", "1/5", "50/101", "31/101", "1/101"]


@dataclass(frozen=True)
class Comparison:
    """How many times as fast `command` is as `peer`, and how many it should be."""

    command: str
    peer: str
    target: float | None = None


def seqtk(arguments: str, target: float | None = None, length: int = 200) -> Comparison:
    file = arguments.split()[-1]
    return Comparison(f"gcsweep {arguments}", f"seqtk gc -f 0.6 -l {length} {file}", target)


BEDTOOLS = "bedtools makewindows -g chrX.fa.fai -w 1000 | bedtools nuc -fi chrX.fa -bed -"
RANDOM_BITS = "gcsweep longest -t1 --input-format bytes random-0.bin --exact-density"

TARGETS = [
    Comparison("wc -l big.fa", seqtk("big.fa").peer),
    seqtk("longest -t1 big.fa", 25),
    seqtk("longest -t2 big.fa", 40),
    *(
        seqtk(f"{command} -t{threads} big.fa", target)
        for command in ("regions", "cores")
        for threads, target in ((1, 12), (2, 20))
    ),
    seqtk("longest --exact-gc 0.6 -t1 big.fa", 15),
    *(
        seqtk(f"{command} {threshold} -t1 chrX.fa", 2)
        for command in ("longest", "regions")
        for threshold in ("--min-gc 0.4", "--exact-gc 0.41")
    ),
    seqtk("regions -t1 chrX.fa.gz", 4),
    seqtk("regions -t2 chrX.fa.gz", 5),
    seqtk("regions -t1 assembly.fa", 8),
    seqtk("longest -l 50 -t1 reads-2M.fq", 2, length=50),
    seqtk("longest -l 50 -t2 reads-2M.fq", 3.5, length=50),
]

OTHER_PEERS = [
    *(
        Comparison(f"gcsweep {command} -t2 250M.fa", f"gcsweep {command} -t1 250M.fa", 1.6)
        for command in ("longest", "regions", "cores")
    ),
    Comparison("gcsweep windows -t1 chrX.fa", f"sh -c '{BEDTOOLS}'", 20),
    *(
        Comparison(f"{RANDOM_BITS} {ratio}", f"{RANDOM_BITS} {ratio} --algorithm dist-matrix", 10)
        for ratio in THRESHOLDS
    ),
]

HARD_CASES = [
    seqtk("regions -t1 tuberculosis.fa"),
    seqtk("cores -t1 tuberculosis.fa"),
    seqtk("regions --exact-gc 0.6 -t1 tuberculosis.fa"),
    seqtk("cores --min-gc 0.4 -t1 chrX.fa"),
    seqtk("regions --exact-gc 0.412345 -t1 chrX.fa"),
    seqtk("regions -l 20 -t1 chrX.fa", length=20),
    seqtk("regions -l 20 --exact-gc 0.5 -t1 chrX.fa", length=20),
    seqtk("regions -l 1 -t1 chrX.fa", length=1),
    *(seqtk(f"regions -t1 {name}-50M.fa") for name in ("over", "at", "under", "satellite")),
    seqtk("regions --exact-gc 0.6 -t1 over-50M.fa"),
    seqtk("cores -t1 at-50M.fa"),
    seqtk("longest -t1 many-gaps.fa"),
    seqtk("regions --max-gap 5 -t1 many-gaps.fa"),
    seqtk("regions --mask-lowercase -t1 half-masked.fa"),
    seqtk("regions -l 50 -t1 reads-2M.fq", length=50),
    seqtk("densest -l 200 -t1 chrX.fa"),
    seqtk("densest -l 200 -t1 at-50M.fa"),
]

# Arguments, then an input and one ten times as large.
GROWTH = [
    ("longest", "25M.fa", "250M.fa"),
    ("regions", "25M.fa", "250M.fa"),
    ("regions --exact-gc 0.41", "25M.fa", "250M.fa"),
    ("longest -l 50", "reads-200k.fq", "reads-2M.fq"),
    *(
        (arguments, f"{name}-5M.fa", f"{name}-50M.fa")
        for name in ("over", "at", "under", "satellite")
        for arguments in ("regions", "regions --exact-gc 0.6")
    ),
    ("cores", "at-5M.fa", "at-50M.fa"),
    ("densest -l 200", "at-5M.fa", "at-50M.fa"),
]


def allowance(longest_contig: float, threads: int = 1) -> float:
    """Megabytes: 16, and half a byte for each base of the longest contig, for each thread."""
    return threads * (16 + longest_contig / 2e6)


SLOW_READER = "sh -c 'gcsweep longest -t2 reads-2M.fq | (sleep 2; cat)'"
MEMORY = [
    *(
        (f"gcsweep {arguments} -t1 250M.fa", allowance(250e6))
        for arguments in ("longest", "regions", "cores", "regions --max-gc 0.4", "regions -l 20")
    ),
    ("gcsweep regions -t2 big.fa", allowance(70e6, 2)),
    ("gcsweep regions -t1 satellite-50M.fa", allowance(50e6)),
    ("gcsweep regions --max-gap 5 -t1 many-gaps.fa", allowance(70e6)),
    ("gcsweep longest -t1 reads-200k.fq", allowance(150)),
    ("gcsweep longest --summary /dev/null -t1 reads-2M.fq", allowance(150)),
    (SLOW_READER, allowance(150, 2)),
    *(
        (f"gcsweep {command} --exact-gc {ratio} -t1 250M.fa", 1000)
        for command in ("longest", "regions")
        for ratio in ("0.6", "0.41", "0.412345")
    ),
]


class Bench:
    def __init__(self, repeats: int, only: str) -> None:
        self.binary = gcsweep()
        self.repeats = repeats
        self.wanted: Callable[[str], object] = re.compile(only).search
        self.best = cache(self._best)

    def _best(self, command: str) -> Run:
        """The quickest of several runs: fewer of a slow command, and more of a quick one."""
        inputs.make(command.split())
        words = shlex.split(command.replace("gcsweep", self.binary))
        runs = [measure(words), measure(words)]
        while len(runs) < self.repeats * 4 and sum(run.seconds for run in runs) < self.repeats:
            runs.append(measure(words))
        return min(runs, key=lambda run: run.seconds)

    def compare(self, peer: str, comparisons: list[Comparison]) -> None:
        rows = []
        for case in filter(lambda case: self.wanted(case.command), comparisons):
            ours, theirs = self.best(case.command).seconds, self.best(case.peer).seconds
            target = verdict(f"{case.target}x", theirs / ours >= case.target) if case.target else ""
            times = [f"{ours:.3f}", f"{theirs:.3f}", f"{theirs / ours:.2f}x"]
            rows.append([shown(case.command), *times, target])
        print_table(["Command", "Seconds", peer, "Speed", "Target"], rows)

    def growth(self) -> None:
        rows = []
        for arguments, small, large in GROWTH:
            commands = [f"gcsweep {arguments} -t1 {file}" for file in (small, large)]
            if self.wanted(commands[1]):
                ratio = self.best(commands[1]).seconds / self.best(commands[0]).seconds
                rows.append([shown(commands[1]), f"{ratio:.1f}x", verdict("13x", ratio <= 13)])
        print_table(["Command", "Time, against a tenth of the input", "Limit"], rows)

    def memory(self) -> None:
        rows = []
        for command, limit in filter(lambda case: self.wanted(case[0]), MEMORY):
            used = self.best(command).megabytes
            rows.append([shown(command), f"{used:.0f}", verdict(f"{limit:.0f}", used <= limit)])
        print_table(["Command", "Peak MB", "Limit"], rows)


def shown(command: str) -> str:
    return "`" + command.removeprefix("gcsweep ").replace("|", "\\|") + "`"


def verdict(target: str, met: bool) -> str:
    return target if met else f"{target}, **missed**"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="run the commands that match this pattern")
    parser.add_argument("--repeats", type=int, default=4, help="about the seconds for each command")
    arguments = parser.parse_args()

    install(["bedtools", "samtools", "seqtk", "time"])
    inputs.make(["chrX.fa"])
    if not (DATA / "chrX.fa.fai").exists():
        measure(["samtools", "faidx", "chrX.fa"])
    bench = Bench(arguments.repeats, arguments.only)
    print(f"{hardware()}\n")
    bench.compare("seqtk", TARGETS)
    bench.compare("Peer", OTHER_PEERS)
    bench.compare("seqtk", HARD_CASES)
    bench.growth()
    bench.memory()


if __name__ == "__main__":
    main()

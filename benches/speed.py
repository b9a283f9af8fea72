#!/usr/bin/env python3
"""Measures gcsweep beside `seqtk gc` and `wc -l`, and prints the tables of docs/performance.md.

Needs Debian or Ubuntu, whose packages supply the peers and the genomes, and 3 GB of disk.
"""

import argparse
import re
import shlex
from collections.abc import Callable
from dataclasses import dataclass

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
    seqtk("regions -l 1 -t1 25M.fa", length=1),
    *(seqtk(f"regions -t1 {name}-50M.fa") for name in ("over", "at", "under", "satellite")),
    seqtk("regions --exact-gc 0.6 -t1 over-50M.fa"),
    seqtk("cores -t1 at-50M.fa"),
    seqtk("longest -t1 assembly.fa"),
    seqtk("longest -t1 many-gaps.fa"),
    seqtk("regions --max-gap 5 -t1 many-gaps.fa"),
    seqtk("regions --mask-lowercase -t1 half-masked.fa"),
    seqtk("regions -l 50 -t1 reads-2M.fq", length=50),
    seqtk("densest -l 200 -t1 chrX.fa"),
    seqtk("densest -l 200 -t1 at-50M.fa"),
]


def tenfold(arguments: str, large: str, small: str) -> tuple[str, str]:
    return f"gcsweep {arguments} -t1 {large}", f"gcsweep {arguments} -t1 {small}"


GROWTH = [
    tenfold("longest", "250M.fa", "25M.fa"),
    tenfold("regions", "250M.fa", "25M.fa"),
    tenfold("regions --exact-gc 0.41", "250M.fa", "25M.fa"),
    tenfold("longest -l 50", "reads-2M.fq", "reads-200k.fq"),
    *(
        tenfold(arguments, f"{name}-50M.fa", f"{name}-5M.fa")
        for name in ("over", "at", "under", "satellite")
        for arguments in ("regions", "regions --exact-gc 0.6")
    ),
    *(
        tenfold(arguments, "at-50M.fa", "at-5M.fa")
        for arguments in ("cores", "densest -l 200", "longest --min-gc 0.600001")
    ),
    tenfold("longest --exact-gc 0.49999", "saw-50M.fa", "saw-5M.fa"),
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
    ("gcsweep regions -l 10 -t1 chrX.fa", allowance(70e6)),
    ("gcsweep regions -l 1 -t1 25M.fa", allowance(25e6)),
    ("gcsweep longest --min-gc 0.600001 -t1 at-50M.fa", allowance(50e6)),
    ("gcsweep regions -t2 big.fa", allowance(70e6, 2)),
    ("gcsweep regions -t1 satellite-50M.fa", allowance(50e6)),
    ("gcsweep regions --max-gap 5 -t1 many-gaps.fa", allowance(70e6)),
    ("gcsweep longest -t1 reads-200k.fq", allowance(150)),
    ("gcsweep longest --summary /dev/null -t1 reads-2M.fq", allowance(150)),
    (SLOW_READER, allowance(150, 2)),
    ("gcsweep longest --exact-gc 0.49999 -t1 saw-250M.fa", 1000),
    *(
        (f"gcsweep {command} --exact-gc {ratio} -t1 250M.fa", 1000)
        for command in ("longest", "regions")
        for ratio in ("0.6", "0.41", "0.412345")
    ),
]


class Bench:
    def __init__(self, only: str) -> None:
        self.binary = gcsweep()
        self.wanted: Callable[[str], object] = re.compile(only).search
        self.typical: dict[str, Run] = {}

    def run(self, rounds: int) -> None:
        """Keeps each command's median run. Taking turns shares out the machine's slow spells.

        The quickest run would favour short commands, which can fit inside a quiet spell.
        """
        pairs = [(case.command, case.peer) for case in TARGETS + OTHER_PEERS + HARD_CASES]
        pairs += [*GROWTH, *((command, command) for command, _ in MEMORY)]
        wanted = dict.fromkeys(word for pair in pairs if self.wanted(pair[0]) for word in pair)
        inputs.make(file for command in wanted for file in files(command))
        turns: dict[str, list[Run]] = {command: [] for command in wanted}
        for command in list(wanted) * rounds:
            # The kernel may have dropped them from the page cache since the last turn.
            measure(["cat", *files(command)])
            words = shlex.split(command.replace("gcsweep", self.binary))
            runs = [measure(words)]
            while sum(run.seconds for run in runs) < 0.5:
                runs.append(measure(words))
            turns[command].append(median(runs))
        self.typical = {command: median(runs) for command, runs in turns.items()}

    def compare(self, peer: str, comparisons: list[Comparison]) -> None:
        rows = []
        for case in filter(lambda case: self.wanted(case.command), comparisons):
            ours, theirs = self.typical[case.command].seconds, self.typical[case.peer].seconds
            target = verdict(f"{case.target}x", theirs / ours >= case.target) if case.target else ""
            times = [f"{ours:.3f}", f"{theirs:.3f}", f"{theirs / ours:.2f}x"]
            rows.append([shown(case.command), *times, target])
        print_table(["Command", "Seconds", peer, "Speed", "Target"], rows)

    def growth(self) -> None:
        rows = []
        for large, small in filter(lambda pair: self.wanted(pair[0]), GROWTH):
            ratio = self.typical[large].seconds / self.typical[small].seconds
            rows.append([shown(large), f"{ratio:.1f}x", verdict("13x", ratio <= 13)])
        print_table(["Command", "Time, against a tenth of the input", "Limit"], rows)

    def memory(self) -> None:
        rows = []
        for command, limit in filter(lambda case: self.wanted(case[0]), MEMORY):
            used = self.typical[command].megabytes
            rows.append([shown(command), f"{used:.0f}", verdict(f"{limit:.0f}", used <= limit)])
        print_table(["Command", "Peak MB", "Limit"], rows)


def files(command: str) -> list[str]:
    return [word for word in command.replace("'", " ").split() if word in inputs.RECIPES]


def median(runs: list[Run]) -> Run:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def shown(command: str) -> str:
    return "`" + command.removeprefix("gcsweep ").replace("|", "\\|") + "`"


def verdict(target: str, met: bool) -> str:
    return target if met else f"{target}, **missed**"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="run the commands that match this pattern")
    parser.add_argument("--rounds", type=int, default=3, help="how often to go through them all")
    arguments = parser.parse_args()

    install(["bedtools", "samtools", "seqtk", "time"])
    inputs.make(["chrX.fa"])
    if not (DATA / "chrX.fa.fai").exists():
        measure(["samtools", "faidx", "chrX.fa"])
    bench = Bench(arguments.only)
    bench.run(arguments.rounds)
    print(f"{hardware()}\n")
    bench.compare("seqtk", TARGETS)
    bench.compare("Peer", OTHER_PEERS)
    bench.compare("seqtk", HARD_CASES)
    bench.growth()
    bench.memory()


if __name__ == "__main__":
    main()

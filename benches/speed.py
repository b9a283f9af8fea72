#!/usr/bin/env python3
"""Measures gcsweep beside its peers, and prints tables from which docs/performance.md is made.

Needs Debian or Ubuntu, whose packages supply the peers and the genomes, and 4 GB of disk.
"""

import argparse
import re
import shlex
import statistics
from collections.abc import Callable

import inputs
from cases import CIRCLIZE, GROWTH, MEMORY, MEMORY_GROWTH, TABLES, Comparison
from harness import DATA, ROOT, Run, gcsweep, hardware, install, measure, print_table, status

USAGE_ERROR = 2


class Bench:
    def __init__(self, only: str, baseline: str | None) -> None:
        self.binaries = {"gcsweep": gcsweep(), **({"baseline": baseline} if baseline else {})}
        self.wanted: Callable[[str], object] = re.compile(only).search
        self.typical: dict[str, Run] = {}

    def words(self, command: str) -> list[str]:
        command = re.sub(r"\b(gcsweep|baseline)\b", lambda name: self.binaries[name[0]], command)
        return inputs.expand(shlex.split(command))

    def run(self, rounds: int) -> None:
        """Keeps each command's median run. Taking turns shares out the machine's slow spells.

        The quickest run would favour short commands, which can fit inside a quiet spell.
        """
        pairs = [(case.command, case.peer) for cases in TABLES.values() for case in cases]
        pairs = [pair for pair in pairs if self.wanted(pair[0])]
        compared = {command for command, _ in pairs}
        pairs += [pair for pair in GROWTH + MEMORY_GROWTH if self.wanted(pair[0])]
        pairs += [(command, command) for command, _ in MEMORY if self.wanted(command)]
        if any(peer == CIRCLIZE for _, peer in pairs):
            install_python_peers()
        inputs.make(file for pair in pairs for command in pair for file in files(command))
        turns: dict[str, list[Run]] = {}
        for command in (command for pair in pairs for command in pair):
            turns[command] = []
            if command in compared and self.has_baseline(command):
                turns[as_baseline(command)] = []
        for command in list(turns) * rounds:
            # The kernel may have dropped them from the page cache since the last turn.
            measure(["cat", *files(command)])
            runs = [measure(self.words(command))]
            while sum(run.seconds for run in runs) < 0.3:
                runs.append(measure(self.words(command)))
            turns[command].append(median(runs))
        self.typical = {command: median(runs) for command, runs in turns.items()}

    def has_baseline(self, command: str) -> bool:
        """Whether there is an earlier binary, and it knows the options and formats of `command`."""
        if "baseline" not in self.binaries or not command.startswith("gcsweep"):
            return False
        # An empty input is enough to have the options checked.
        words = [
            "/dev/null" if word in inputs.RECIPES else word
            for word in self.words(as_baseline(command))
        ]
        return status(words) != USAGE_ERROR and ".2bit" not in command

    def compare(self, title: str, comparisons: list[Comparison]) -> None:
        rows = []
        for case in filter(lambda case: self.wanted(case.command), comparisons):
            ours, theirs = self.typical[case.command], self.typical[case.peer]
            speed = theirs.seconds / ours.seconds
            target = verdict(f"{case.target:.3g}x", speed >= case.target) if case.target else ""
            old = self.typical.get(as_baseline(case.command), ours)
            gain = (
                f"{old.seconds / ours.seconds:.2f}x, {old.megabytes:.0f} MB"
                if old is not ours
                else ""
            )
            times = [
                f"{ours.seconds:.3f}",
                f"{ours.megabytes:.0f}",
                f"{theirs.seconds:.3f}",
                f"{speed:.2f}x",
            ]
            rows.append([shown(case.command), *times, target, gain])
        print_table([title, "Seconds", "MB", "Peer", "Speed", "Target", "Baseline"], rows)

    def against_baseline(self) -> None:
        """Prints the mean gain, also without the large gains that could hide a general loss."""
        gains = [
            self.typical[as_baseline(command)].seconds / run.seconds
            for command, run in self.typical.items()
            if command.startswith("gcsweep") and as_baseline(command) in self.typical
        ]
        groups = {"All": gains, "Those that gained under 1.5x": [it for it in gains if it < 1.5]}
        rows = [
            [title, str(len(group)), f"{statistics.geometric_mean(group):.3f}x"]
            for title, group in groups.items()
            if group
        ]
        if rows:
            print_table(["Commands", "Count", "Speed against the baseline, geometric mean"], rows)

    def growth(self) -> None:
        rows = []
        for large, small in filter(lambda pair: self.wanted(pair[0]), GROWTH):
            ratio = self.typical[large].seconds / self.typical[small].seconds
            rows.append([shown(large), f"{ratio:.1f}x", verdict("13x", ratio <= 13)])
        print_table(["Command", "Time, against a tenth of the input", "Limit"], rows)

    def memory(self) -> None:
        rows = []
        limits = [case for case in MEMORY if self.wanted(case[0])]
        for large, small in filter(lambda pair: self.wanted(pair[0]), MEMORY_GROWTH):
            limits.append((large, 2 * self.typical[small].megabytes))
        for command, limit in limits:
            used = self.typical[command].megabytes
            rows.append([shown(command), f"{used:.0f}", verdict(f"{limit:.0f}", used <= limit)])
        print_table(["Command", "Peak MB", "Limit"], rows)


def install_python_peers() -> None:
    install(["python3-venv"])
    measure(["python3", "-m", "venv", "peers"])
    measure(["peers/bin/pip", "install", "-r", str(ROOT / "benches" / "requirements.txt")])


def files(command: str) -> list[str]:
    return [
        word for word in inputs.expand(re.split(r"[ '\";]+", command)) if word in inputs.RECIPES
    ]


def as_baseline(command: str) -> str:
    return command.replace("gcsweep", "baseline")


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
    parser.add_argument("--baseline", help="an earlier gcsweep, to be run beside this one")
    arguments = parser.parse_args()

    install(
        ["bedtools", "isal", "python3-biopython", "samtools", "seqkit", "seqtk", "tabix", "time"]
    )
    inputs.make(["chrX.fa"])
    if not (DATA / "chrX.fa.fai").exists():
        measure(["samtools", "faidx", "chrX.fa"])
    bench = Bench(arguments.only, arguments.baseline)
    bench.run(arguments.rounds)
    print(f"{hardware()}\n")
    for title, comparisons in TABLES.items():
        bench.compare(title, comparisons)
    bench.against_baseline()
    bench.growth()
    bench.memory()


if __name__ == "__main__":
    main()

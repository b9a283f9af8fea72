#!/usr/bin/env python3
"""How close the summary's chance length comes to the longest region of independent bases.

Prints the table of docs/summary.md. The sequences are seeded, so it is the same on every machine.
"""

import json
import random
import subprocess
from statistics import median, quantiles

from harness import gcsweep, print_table

SEQUENCES = 200
# Length, GC in 256ths, and the threshold.
CASES = [
    (10_000, 105, "--min-gc 0.6"),
    (1_000_000, 105, "--min-gc 0.6"),
    (10_000_000, 105, "--min-gc 0.6"),
    (1_000_000, 105, "--min-gc 0.8"),
    (1_000_000, 105, "--min-gc 0.45"),
    (1_000_000, 105, "--exact-gc 0.6"),
    (1_000_000, 128, "--max-gc 0.35"),
]


def simulate(binary: str, length: int, gc: int, threshold: str) -> list[str]:
    rng, letters = random.Random(length + gc), b"G" * gc + b"A" * (256 - gc)
    command = [binary, "longest", *threshold.split(), "-q", "-o", "/dev/null", "--summary", "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as scan:
        assert scan.stdin is not None
        for number in range(SEQUENCES):
            scan.stdin.write(b">%d\n%s\n" % (number, rng.randbytes(length).translate(letters)))
        contigs = json.loads(scan.communicate()[0])["contigs"]

    chances = [contig["chance_length"] for contig in contigs]
    longest = [contig["longest_region"]["length"] for contig in contigs]
    ratios = [found / chance for found, chance in zip(longest, chances, strict=True)]
    low, *_, high = quantiles(ratios, n=20)
    case = [f"{length:,}", f"{gc / 256:.0%}", f"`{threshold}`"]
    lengths = [f"{median(chances):.0f}", f"{median(longest):.0f}"]
    return [*case, *lengths, f"{median(ratios):.2f}", f"{low:.2f} to {high:.2f}"]


def main() -> None:
    binary = gcsweep()
    header = ["Bases", "GC", "Threshold", "Chance length", "Longest", "Ratio", "Middle 90%"]
    print_table(header, [simulate(binary, *case) for case in CASES])


if __name__ == "__main__":
    main()

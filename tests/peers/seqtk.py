#!/usr/bin/env python3
"""Holds the bytes of `gcsweep seqtk-gc` equal to those of `seqtk gc`, on seeded records.

    GCSWEEP=target/release/gcsweep python3 tests/peers/seqtk.py

A case is one record under one set of options, at one thread count. Needs seqtk on the PATH.
"""

import os
import random
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

THREADS = ["1", "8"]
AMBIGUOUS = b"NRYKMBDHVSWUX-.*"
FRACTIONS = ["0.6", "0.6", "0.5", "0.55", "0.65", "0.7", "0.75", "0.8", "0.85", "0.4", "0.25"]
DROPS = ["0", "-1", "1", "2", "3.5", "10", "50", "1e9"]
LENGTHS = ["0", "1", "2", "7", "9", "20", "100", "200"]
# No region, or none that is ever closed.
ODD_OPTIONS = [["-f", "1"], ["-f", "1.5"], ["-f", "-1"], ["-f", "1e-9", "-l", "1"]]
# At the usual fractions, each of these scores exactly 0 or within rounding of it.
TIED_UNITS = [b"GGGAA", b"GA", b"GGAA", b"GGGA", b"AAAAG", b"GGGGGGGAAA", b"AAATTTTGCC"]


def random_bases(rng: random.Random, length: int, gc: float) -> bytes:
    letters = b"GC" * round(128 * gc) + b"AT" * (128 - round(128 * gc))
    return rng.randbytes(length).translate(letters)


def stretch(rng: random.Random, length: int) -> bytes:
    """Random letters, a tandem repeat, a gap or a mix of every letter; sometimes in lower case."""
    kind = rng.random()
    if kind < 0.65:
        letters = random_bases(rng, length, rng.choice([0.2, 0.3, 0.4, 0.4, 0.5, 0.6, 0.7]))
    elif kind < 0.85:
        # seqtk can take quadratic time on a repeat, so these stay short.
        unit = rng.choice([*TIED_UNITS, random_bases(rng, rng.randint(1, 40), 0.55)])
        letters = (unit * 600)[: min(length, 600)]
    elif kind < 0.9:
        letters = b"N" * length
    else:
        letters = bytes(rng.choices(b"ACGT" * 4 + AMBIGUOUS, k=min(length, 500)))
    return letters.lower() if rng.random() < 0.3 else letters


def sequence(rng: random.Random, length: int) -> bytes:
    longest, letters = rng.choice([30, 300, 5000] if length < 100_000 else [5000]), bytearray()
    while len(letters) < length:
        letters += stretch(rng, rng.randint(1, longest))
    return bytes(letters[:length])


def write_records(path: Path, rng: random.Random, lengths: list[int]) -> list[bytes]:
    """Writes FASTA or FASTQ, as the name says, and returns the records' names."""
    names = [b"r%d" % number for number in range(len(lengths))]
    with path.open("wb") as file:
        for name, length in zip(names, lengths, strict=True):
            letters, title = sequence(rng, length), name + rng.choice([b"", b" a note", b"\tx=1"])
            if path.suffix == ".fq":
                file.write(b"@%s\n%s\n+\n%s\n" % (title, letters, b"I" * length))
            else:
                width = rng.choice([60, 70, length + 1])
                file.write(b">%s\n" % title)
                file.writelines(letters[at : at + width] + b"\n" for at in range(0, length, width))
    return names


def random_options(rng: random.Random) -> list[str]:
    fraction = rng.choice([*FRACTIONS, f"{rng.uniform(0.05, 0.95):.7f}"])
    choices = [["-w"], ["-f", fraction], ["-l", rng.choice(LENGTHS)], ["-x", rng.choice(DROPS)]]
    chances = [0.35, 0.8, 0.8, 0.5]
    return [
        word
        for words, chance in zip(choices, chances, strict=True)
        if rng.random() < chance
        for word in words
    ]


def runs(folder: Path) -> Iterator[tuple[Path, list[bytes], list[str]]]:
    """Each file, its records' names, and options to run it with."""
    for seed in range(24):
        rng = random.Random(seed)
        path = folder / (f"short-{seed}.fq" if seed % 3 == 0 else f"short-{seed}.fa")
        lengths = [rng.randint(1, rng.choice([10, 150, 150, 2000, 20_000])) for _ in range(60)]
        names = write_records(path, rng, lengths)
        fixed = [[], *ODD_OPTIONS] if seed < 2 else []
        for options in fixed + [random_options(rng) for _ in range(8)]:
            yield path, names, options

    rng, path = random.Random(24), folder / "long.fa"
    names = write_records(path, rng, [4_500_000, 100, 2_700_000])
    strata = [["-f", "0.55", "-l", "100"], ["-w", "-f", "0.7", "-l", "100"]]
    others = [[], ["-f", "0.6", "-l", "200"], ["-f", "0.5"], ["-f", "0.4", "-x", "50"], ["-x", "0"]]
    for options in strata + others:
        yield path, names, options


def lines_by_record(output: bytes) -> dict[bytes, list[bytes]]:
    lines = defaultdict(list)
    for line in output.splitlines():
        lines[line.partition(b"\t")[0]].append(line)
    return lines


def count_failures(command: list[str], names: list[bytes], expected: bytes) -> int:
    """The records on which `command` differs from seqtk; all, if it fails in another way."""
    ours = subprocess.run(command, capture_output=True, timeout=120)
    if ours.returncode == 0 and ours.stdout == expected:
        return 0
    found, wanted = lines_by_record(ours.stdout), lines_by_record(expected)
    wrong = [name for name in names if found[name] != wanted[name]]
    print(f"FAILED: {' '.join(command)}: exit {ours.returncode} {ours.stderr.decode().strip()}")
    for name in wrong[:1]:
        print(f"  only ours:    {sorted(set(found[name]) - set(wanted[name]))[:3]}")
        print(f"  only seqtk's: {sorted(set(wanted[name]) - set(found[name]))[:3]}")
    return len(wrong) if wrong and ours.returncode == 0 else len(names)


def main() -> int:
    if "GCSWEEP" not in os.environ or shutil.which("seqtk") is None:
        sys.exit("set GCSWEEP to the binary to test, and put seqtk on the PATH")
    cases = failed = regions = 0
    with tempfile.TemporaryDirectory() as folder:
        for path, names, options in runs(Path(folder)):
            expected = subprocess.check_output(["seqtk", "gc", *options, str(path)])
            regions += expected.count(b"\n")
            for threads in THREADS:
                command = [os.environ["GCSWEEP"], "seqtk-gc", *options, "-q", "-t", threads]
                failed += count_failures([*command, str(path)], names, expected)
                cases += len(names)
    if regions == 0:
        sys.exit("seqtk printed no region, so nothing was compared")
    print(f"seqtk: {cases - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())

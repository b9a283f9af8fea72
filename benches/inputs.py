"""Makes the benchmarks' input files, each once. Everything random is seeded."""

import gzip
import random
import re
import struct
import subprocess
import tarfile
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from pathlib import Path

from harness import DATA, install

TUBERCULOSIS = "GCF_000195955.2_ASM19595v2_genomic.fna"
# At a threshold just under 1/2 its blocks all overlap, and no region is exact.
SAW = b"G" * 5000 + b"A" * 5000


def packaged(package: str, name: str) -> Path:
    install([package])
    listing = subprocess.run(["dpkg", "-L", package], capture_output=True, text=True, check=True)
    return next(Path(line) for line in listing.stdout.splitlines() if line.endswith("/" + name))


def genome(name: str) -> bytes:
    """A gzipped genome that genomes.tsv lists."""
    rows = (line.split() for line in (Path(__file__).parent / "genomes.tsv").open())
    return next(packaged(package, file) for key, package, file in rows if key == name).read_bytes()


def bases_of(text: bytes) -> bytes:
    return text.partition(b"\n")[2].replace(b"\n", b"")


@cache
def chr_x() -> bytes:
    return bases_of(gzip.decompress(genome("chrX")))


def fasta(bases: bytes, copies: int = 1) -> Iterator[bytes]:
    lines = b"\n".join(bases[at : at + 70] for at in range(0, len(bases), 70))
    for copy in range(copies):
        yield from (b">seq%d\n" % copy, lines, b"\n")


def repeated(unit: bytes, length: int) -> bytes:
    return (unit * (length // len(unit) + 1))[:length]


def tandem(unit: bytes, length: int) -> Iterator[bytes]:
    return fasta(repeated(unit, length))


def monomer(gc: int, length: int) -> bytes:
    """A unit like alpha satellite, rich at one end, so that each copy holds a tied region."""
    rich, poor = list(b"G" * (gc - 20) + b"A" * 30), list(b"G" * 20 + b"A" * (length - gc - 30))
    random.Random(1).shuffle(rich)
    random.Random(2).shuffle(poor)
    return bytes(rich + poor)


def reads(count: int) -> Iterator[bytes]:
    rng, bases = random.Random(3), chr_x().replace(b"N", b"")
    for number in range(count):
        at = rng.randrange(len(bases) - 150)
        yield b"@read%d\n%s\n+\n%s\n" % (number, bases[at : at + 150], b"I" * 150)


def many_gaps() -> Iterator[bytes]:
    bases = bytearray(chr_x())
    for start, step in [(0, 7), (3, 11)]:
        bases[start::step] = b"N" * len(range(start, len(bases), step))
    return fasta(bytes(bases))


def half_masked() -> Iterator[bytes]:
    rng, bases, at = random.Random(4), bytearray(chr_x()), 0
    while at < len(bases):
        end = at + int(rng.expovariate(1 / 300))
        bases[at:end] = bases[at:end].lower()
        at = end + int(rng.expovariate(1 / 300))
    return fasta(bytes(bases))


def tuberculosis() -> Iterator[bytes]:
    with tarfile.open(packaged("kmer-examples", "test_data.tar.gz")) as archive:
        member = archive.extractfile(TUBERCULOSIS)
        assert member is not None
        return fasta(bases_of(member.read()), copies=16)


def intervals(count: int) -> Iterator[bytes]:
    """Of 100 to 500 bases, anywhere on chrX and in no order."""
    rng, length = random.Random(5), len(chr_x())
    for _ in range(count):
        start = rng.randrange(length - 500)
        yield b"X\t%d\t%d\n" % (start, start + rng.randint(100, 500))


def compressed(tool: str, name: str) -> list[bytes]:
    make([name])
    return [subprocess.run([tool, "-c", DATA / name], capture_output=True, check=True).stdout]


def two_bit(bases: bytes, copies: int) -> Iterator[bytes]:
    """The records of `fasta`, for bases in upper case."""
    digits = (bases + b"T" * (-len(bases) % 4)).translate(bytes.maketrans(b"TCAGN", b"01230"))
    packed = int(digits, 4).to_bytes(len(digits) // 4, "big")
    gaps = [match.span() for match in re.finditer(b"N+", bases)]
    numbers = [len(bases), len(gaps), *(a for a, _ in gaps), *(b - a for a, b in gaps), 0, 0]
    record = struct.pack(f"<{len(numbers)}I", *numbers) + packed
    names = [b"seq%d" % copy for copy in range(copies)]
    first = 16 + sum(len(name) + 5 for name in names)
    yield struct.pack("<4I", 0x1A412743, 0, copies, 0)
    for copy, name in enumerate(names):
        yield bytes([len(name)]) + name + struct.pack("<I", first + copy * len(record))
    yield from [record] * copies


def blank_lines(before: bytes, after: bytes) -> list[bytes]:
    return [before, b"\n" * 200_000_000, after]


RECIPES: dict[str, Callable[[], Iterable[bytes]]] = {
    "chrX.fa.gz": lambda: [genome("chrX")],
    "chrX.fa": lambda: [gzip.decompress(genome("chrX"))],
    "assembly.fa": lambda: [gzip.decompress(genome("assembly"))],
    "big.fa": lambda: fasta(chr_x(), copies=14),
    "big.2bit": lambda: two_bit(chr_x(), copies=14),
    "chrX.bgz.fa.gz": partial(compressed, "bgzip", "chrX.fa"),
    "reads-2M.fq.gz": partial(compressed, "gzip", "reads-2M.fq"),
    "300k.bed": partial(intervals, 300_000),
    "3M.bed": partial(intervals, 3_000_000),
    "25M.fa": lambda: fasta(chr_x()[:25_000_000]),
    "250M.fa": lambda: fasta(repeated(chr_x()[:25_000_000], 250_000_000)),
    "reads-200k.fq": partial(reads, 200_000),
    "reads-2M.fq": partial(reads, 2_000_000),
    "many-gaps.fa": many_gaps,
    "blank-inside.fa": partial(blank_lines, b">a\nGC", b"GC\n"),
    "blank-before.fa": partial(blank_lines, b"", b">a\nGC\n"),
    "blank-after.fq": partial(blank_lines, b"@a\nGC\n+\nII", b""),
    **{f"saw-{size}M.fa": partial(tandem, SAW, size * 1_000_000) for size in (5, 50, 250)},
    "half-masked.fa": half_masked,
    "tuberculosis.fa": tuberculosis,
    **{
        f"{name}-{size}M.fa": partial(tandem, unit, size * 1_000_000)
        for size in (5, 50)
        for name, unit in {
            "over": b"GGGAA" * 199 + b"GGGGA",
            "at": b"GGGAA",
            "under": b"GGGAA" * 199 + b"GGAAA",
            "satellite": monomer(gc=190, length=342),
        }.items()
    },
    **{
        f"random-{seed}.bin": partial(
            lambda seed: [random.Random(seed).randbytes(12_500_000)], seed
        )
        for seed in range(10)
    },
}


def make(words: Iterable[str]) -> None:
    """Makes each input file that is named among `words`."""
    DATA.mkdir(parents=True, exist_ok=True)
    for name in words:
        if name in RECIPES and not (DATA / name).exists():
            partial_file = DATA / f"{name}.part"
            with partial_file.open("wb") as file:
                file.writelines(RECIPES[name]())
            partial_file.rename(DATA / name)

"""Makes the benchmarks' input files, each once. Everything random is seeded."""

import fnmatch
import gzip
import random
import re
import struct
import subprocess
import tarfile
import tempfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from pathlib import Path

from harness import DATA, ROOT, install

TUBERCULOSIS = "GCF_000195955.2_ASM19595v2_genomic.fna"
# At a threshold just under 1/2 its blocks all overlap, and no region is exact.
SAW = b"G" * 5000 + b"A" * 5000


def packaged(package: str, name: str) -> Path:
    install([package])
    listing = subprocess.run(["dpkg", "-L", package], capture_output=True, text=True, check=True)
    return next(Path(line) for line in listing.stdout.splitlines() if line.endswith("/" + name))


def unpacked(package: str, name: str) -> bytes:
    """A file of a package that is not installed, because it depends on many others."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["apt-get", "-qq", "download", package], cwd=folder, check=True)
        subprocess.run(["dpkg", "-x", next(Path(folder).glob("*.deb")), folder], check=True)
        return next(Path(folder).rglob(name)).read_bytes()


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


def ramp(first_gc: float, last_gc: float, length: int) -> Iterator[bytes]:
    """Random bases whose GC changes evenly from the first to the last."""
    rng = random.Random(6)
    pieces = length // 100
    levels = (first_gc + (last_gc - first_gc) * piece / pieces for piece in range(pieces))
    # A random byte gives a multiple of 1/256, so each piece is rounded up or down by chance.
    counts = [int(256 * level + rng.random()) for level in levels]
    tables = {count: b"G" * count + b"A" * (256 - count) for count in set(counts)}
    return fasta(b"".join(rng.randbytes(100).translate(tables[count]) for count in counts))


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


def few_intervals() -> Iterator[bytes]:
    """100 of 300 bases, anywhere in big.fa. This also indexes that file."""
    make(["big.fa"])
    subprocess.run(["samtools", "faidx", DATA / "big.fa"], check=True)
    rng = random.Random(6)
    for _ in range(100):
        start = rng.randrange(len(chr_x()) - 300)
        yield b"seq%d\t%d\t%d\n" % (rng.randrange(14), start, start + 300)


def annotation(genes: int, is_gtf: bool, others: int = 0) -> Iterator[bytes]:
    """Genes on chrX in no order, each with ten exons in two transcripts that overlap.

    Each transcript also has `others` lines of a type that is not measured.
    """
    rng = random.Random(7)

    def line(kind: str, start: int, end: int, gtf: str, gff3: str) -> bytes:
        return f"X\tbench\t{kind}\t{start}\t{end}\t.\t+\t.\t{gtf if is_gtf else gff3}\n".encode()

    for number in range(genes):
        first = rng.randrange(1, len(chr_x()) - 10_000)
        last = first + 9_999
        gene = f"GENE{number:011}"
        yield line("gene", first, last, f'gene_id "{gene}";', f"ID={gene}")
        for rna in (f"{gene}.1", f"{gene}.2"):
            ids = f'gene_id "{gene}"; transcript_id "{rna}";'
            yield line("transcript", first, last, ids, f"ID={rna};Parent={gene}")
            for exon in range(5):
                start = first + 2000 * exon + rng.randrange(200)
                end = start + rng.randint(100, 500)
                gtf = f'{ids} exon_number "{exon + 1}";'
                yield line("exon", start, end, gtf, f"ID={rna}-{exon + 1};Parent={rna}")
            yield from [line("five_prime_UTR", first, first, ids, f"Parent={rna}")] * others


def nested_genes(count: int) -> Iterator[bytes]:
    """GenBank with one gene that spans its record, and `count` of one name that all overlap.

    The record has 100 bases for each gene, and a core in every 500.
    """
    length = 100 * count
    yield b"LOCUS       nested %d bp\nFEATURES\n     gene            1..%d\n" % (length, length)
    for number in range(count):
        for key in (b"gene", b"CDS"):
            yield b"     %-16s%d..%d\n" % (key, 1 + number % 400, 500 + number % 400)
            yield b'                     /gene="tnpA"\n'
    yield b"ORIGIN\n%s\n//\n" % repeated(b"GC" * 100 + b"AT" * 150 + b"\n", length + count // 5)


def listed_genomes(count: int) -> Iterator[bytes]:
    names = expand(["many-*.fa.gz"])
    make(names)
    return (f"{names[number % len(names)]}\n".encode() for number in range(count))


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


def small_genome(number: int, contigs: int) -> list[bytes]:
    """A gzip file of contigs of 100 kb, cut from chrX."""
    starts = range(number * 2_000_000, len(chr_x()), 100_000)[:contigs]
    records = (
        b">genome%d_%d" % (number, at) + b"".join(fasta(chr_x()[at : at + 100_000]))[1:]
        for at in starts
    )
    return [gzip.compress(b"".join(records), compresslevel=6, mtime=0)]


def gzip_bomb() -> Iterator[bytes]:
    """Inflates to 4 GiB and 1 MiB. Its trailer has room for only 32 bits, and so states 1 MiB."""
    record = b">a\n" + b"A" * ((1 << 20) - 4) + b"\n"
    compressor = zlib.compressobj(wbits=-15)
    block = compressor.compress(record) + compressor.flush(zlib.Z_FULL_FLUSH)
    checksum = 0
    yield gzip.compress(b"", mtime=0)[:10]
    for _ in range(4097):
        checksum = zlib.crc32(record, checksum)
        yield block
    yield compressor.flush() + struct.pack("<2I", checksum, len(record))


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
    **{f"many-{number:02}.fa.gz": partial(small_genome, number, 20) for number in range(30)},
    # These are just small enough to be inflated ahead.
    **{f"16M-{number}.fa.gz": partial(small_genome, number, 163) for number in range(8)},
    "bomb.fa.gz": gzip_bomb,
    "300k.bed": partial(intervals, 300_000),
    "3M.bed": partial(intervals, 3_000_000),
    "100.bed": few_intervals,
    **{
        f"{exons}.{extension}": partial(annotation, genes, extension == "gtf")
        for exons, genes in (("300k", 30_000), ("3M", 300_000))
        for extension in ("gtf", "gff3")
    },
    "padded.gtf": partial(annotation, 30_000, is_gtf=True, others=50),
    "circlize_map.py": lambda: [(ROOT / "benches" / "circlize_map.py").read_bytes()],
    "ecoli.gbk": lambda: [gzip.decompress(unpacked("cct-examples", "NC_000913.gbk.gz"))],
    **{f"nested-{count}k.gbk": partial(nested_genes, count * 1000) for count in (30, 300)},
    **{f"{count}-genomes.txt": partial(listed_genomes, count) for count in (10, 100, 1000)},
    "25M.fa": lambda: fasta(chr_x()[:25_000_000]),
    "250M.fa": lambda: fasta(repeated(chr_x()[:25_000_000], 250_000_000)),
    "reads-200k.fq": partial(reads, 200_000),
    "reads-2M.fq": partial(reads, 2_000_000),
    "many-gaps.fa": many_gaps,
    "blank-inside.fa": partial(blank_lines, b">a\nGC", b"GC\n"),
    "blank-before.fa": partial(blank_lines, b"", b">a\nGC\n"),
    "blank-after.fq": partial(blank_lines, b"@a\nGC\n+\nII", b""),
    **{f"saw-{size}M.fa": partial(tandem, SAW, size * 1_000_000) for size in (5, 50, 250)},
    **{f"uniform-{size}M.fa": partial(ramp, 0.4, 0.4, size * 1_000_000) for size in (5, 50)},
    **{f"ramp-{size}M.fa": partial(ramp, 0.3, 0.6, size * 1_000_000) for size in (5, 50)},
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


def expand(words: Iterable[str]) -> list[str]:
    """Replaces each pattern such as `many-*.fa.gz` by the names of the inputs that it matches."""
    return [name for word in words for name in fnmatch.filter(RECIPES, word) or [word]]


def make(words: Iterable[str]) -> None:
    """Makes each input file that is named among `words`."""
    DATA.mkdir(parents=True, exist_ok=True)
    for name in words:
        if name in RECIPES and not (DATA / name).exists():
            partial_file = DATA / f"{name}.part"
            with partial_file.open("wb") as file:
                file.writelines(RECIPES[name]())
            partial_file.rename(DATA / name)

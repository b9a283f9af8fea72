"""What the speed benchmark runs, and the targets that it is held to."""

from dataclasses import dataclass

THRESHOLDS = ["1/2", "1/3", "2/5", "1/5", "50/101", "31/101", "1/101"]
MANY = "many-*.fa.gz"
REPEATS = ["over", "at", "under", "satellite"]


@dataclass(frozen=True)
class Comparison:
    """How many times as fast `command` is as `peer`, and how many it should be."""

    command: str
    peer: str
    target: float | None = None


def seqtk(
    arguments: str, target: float | None = None, length: int = 200, file: str = ""
) -> Comparison:
    """Against seqtk on the same file, or on `file`."""
    peer = f"seqtk gc -f 0.6 -l {length} {file or arguments.split()[-1]}"
    return Comparison(f"gcsweep {arguments}", peer, target)


def against(arguments: str, peer: str, target: float | None = None) -> Comparison:
    return Comparison(f"gcsweep {arguments}", peer, target)


def second_thread(arguments: str, target: float | None = None) -> Comparison:
    return Comparison(f"gcsweep {arguments} -t2", f"gcsweep {arguments} -t1", target)


BEDTOOLS = "bedtools makewindows -g chrX.fa.fai -w 1000 | bedtools nuc -fi chrX.fa -bed -"
GIAB = "; ".join(
    f"seqtk gc {flags} -l 100 chrX.fa"
    for flags in [
        *(f"-w -f 0.{percent}" for percent in range(70, 90, 5)),
        *(f"-f 0.{percent}" for percent in range(55, 90, 5)),
    ]
)
BIOPYTHON = """/usr/bin/python3 -c 'from Bio import SeqIO; SeqIO.read("ecoli.gbk", "genbank")'"""
CIRCLIZE = "peers/bin/python circlize_map.py ecoli.gbk circlize.png"
RANDOM_BITS = "longest -t1 --input-format bytes random-0.bin --exact-density"

TABLES = {
    "Searching": [
        Comparison("wc -l big.fa", seqtk("big.fa").peer),
        seqtk("longest -t1 big.fa", 25),
        seqtk("regions -t1 big.fa", 22),
        seqtk("cores -t1 big.fa", 25),
        *(seqtk(f"{command} -t2 big.fa") for command in ("longest", "regions", "cores")),
        seqtk("longest --exact-gc 0.6 -t1 big.fa", 15),
        *(
            seqtk(f"{command} {threshold} -t1 chrX.fa", 2)
            for command in ("longest", "regions")
            for threshold in ("--min-gc 0.4", "--exact-gc 0.41")
        ),
        seqtk("regions --min-gc 0.55 --max-gc 0.6 -t1 chrX.fa", 6),
        seqtk("regions --circular -t1 chrX.fa", 10),
        seqtk("densest -l 200 -t1 chrX.fa"),
        seqtk("regions -t1 assembly.fa", 8),
    ],
    "Domains": [
        seqtk("domains -t1 chrX.fa", 8),
        seqtk("domains -t1 assembly.fa"),
        seqtk("domains -t1 reads-2M.fq"),
        seqtk("domains --resolution 10 -t1 chrX.fa"),
        second_thread("domains big.fa", 1.6),
    ],
    "Reads": [
        seqtk("densest -l 50 -t1 reads-2M.fq", 1.5, length=50),
        seqtk("densest -l 50 --max-length 50 -t1 reads-2M.fq", 4, length=50),
        seqtk("longest -t1 reads-2M.fq", 4),
        seqtk("longest -l 50 -t1 reads-2M.fq", 5, length=50),
        seqtk("regions -l 50 -t1 reads-2M.fq", length=50),
        seqtk("regions --circular -l 50 -t1 reads-2M.fq", 2, length=50),
        seqtk("cores -l 50 -t1 reads-2M.fq", 8, length=50),
    ],
    "Against only reading the file": [
        against(f"{command} -t1 {file}", f"wc -l {file}", 1 / times_as_long)
        for command, file, times_as_long in (
            ("cores", "big.fa", 1.4),
            ("regions", "big.fa", 1.7),
            ("islands", "big.fa", 2.2),
            ("measure --per-file", "reads-2M.fq", 1.5),
        )
    ],
    "Other commands": [
        against("measure --bed 300k.bed -t1 chrX.fa", "bedtools nuc -fi chrX.fa -bed 300k.bed", 10),
        against("measure --bed 100.bed -t1 big.fa", "bedtools nuc -fi big.fa -bed 100.bed", 1),
        *(
            against(f"measure --gff {file} -t1 chrX.fa", f"bedtools nuc -fi chrX.fa -bed {file}", 6)
            for file in ("300k.gtf", "300k.gff3")
        ),
        against("measure -t1 reads-2M.fq", "seqkit fx2tab -n -g -j1 reads-2M.fq", 3),
        against("windows -t1 chrX.fa", f"sh -c '{BEDTOOLS}'", 20),
        seqtk("windows --size 5 -t1 chrX.fa", 1.5),
        seqtk("windows --metric skew -t1 big.fa", 15),
        seqtk("islands -t1 big.fa", 12),
        against("seqtk-gc -l 200 -t1 chrX.fa", "seqtk gc -l 200 chrX.fa", 8),
        against("seqtk-gc -t1 chrX.fa", "seqtk gc chrX.fa", 2),
        against("strata -o strata -t1 chrX.fa", f"sh -c '{GIAB}'", 8),
        against("strata --method cores -o strata -t1 chrX.fa", f"sh -c '{GIAB}'"),
    ],
    "Compressed input": [
        against("cores -t1 chrX.fa.gz", "igzip -dc chrX.fa.gz", 1),
        against("cores -t2 chrX.fa.gz", "igzip -dc chrX.fa.gz", 1 / 0.9),
        against("cores -t1 reads-2M.fq.gz", "igzip -dc reads-2M.fq.gz", 1 / 1.2),
        against("cores -t2 reads-2M.fq.gz", "igzip -dc reads-2M.fq.gz", 1 / 1.05),
        against("cores -t1 chrX.bgz.fa.gz", "bgzip -dc chrX.bgz.fa.gz", 1 / 0.9),
        against("cores -l 50 -t2 reads-2M.fq.gz", "igzip -dc reads-2M.fq.gz", 1 / 1.25),
        against("longest -t1 big.2bit", "gcsweep longest -t1 big.fa", 2),
        seqtk("regions -t1 chrX.fa.gz", 4),
    ],
    "Collections of genomes": [
        *(
            against(f"{command} -t1 {MANY}", f"igzip -dc {MANY}", 1)
            for command in ("measure", "cores")
        ),
        against(f"measure --per-file -t2 {MANY}", f"seqkit stats -a -j2 {MANY}", 7),
        *(second_thread(f"{command} {MANY}", 1.7) for command in ("measure", "cores")),
    ],
    "Genes, sequences and separate genomes": [
        against(f"domains --per-file -t2 {MANY}", f"igzip -dc {MANY}", 1),
        against("domains --genes -t1 ecoli.gbk", BIOPYTHON, 10),
        *(
            against(
                f"cores --annotation {file} -t1 chrX.fa",
                f"gcsweep measure --gff {file} -t1 chrX.fa",
                1 / 1.2,
            )
            for file in ("300k.gtf", "300k.gff3")
        ),
        *(
            against(f"cores --sequences /dev/null {rest}", f"gcsweep cores {rest}", 1 / 2)
            for rest in ("-t1 chrX.fa", "-t2 chrX.fa", "-t2 chrX.fa.gz")
        ),
    ],
    "Figures": [
        against("plot -t1 ecoli.gbk -o map.png", CIRCLIZE, 10),
        against("plot -t1 ecoli.gbk -o map.pdf", "gcsweep plot -t1 ecoli.gbk"),
        *(
            against(f"plot {rest}", f"gcsweep domains {rest}", 1 / 1.5)
            for rest in ("-t1 big.fa", "-t2 big.fa")
        ),
        against("cores --report /dev/null -t1 big.fa", "gcsweep cores -t1 big.fa"),
    ],
    "A second thread": [
        *(
            against(f"{command} -t2 {file}", f"gcsweep {command} -t1 {file}", target)
            for file, target in (("big.fa", 1.7), ("250M.fa", 1.6))
            for command in ("longest", "regions", "cores")
        ),
        second_thread("cores -l 50 reads-2M.fq", 1.7),
        second_thread("cores chrX.bgz.fa.gz", 1.7),
        second_thread("windows --size 5 chrX.fa", 1.7),
        second_thread("windows --size 50 -f bedgraph.gz chrX.fa", 1.7),
        second_thread("windows --size 5 -f bigwig chrX.fa"),
    ],
    "Where pruning does least": [
        seqtk("regions -l 20 -t1 chrX.fa", 2.5, length=20),
        seqtk("regions -l 20 --exact-gc 0.5 -t1 chrX.fa", 1.2, length=20),
        seqtk("regions -l 1 -t1 25M.fa", 1, length=1),
        *(
            seqtk(f"{command} -t1 tuberculosis.fa")
            for command in ("regions", "cores", "regions --exact-gc 0.6")
        ),
        seqtk("cores --min-gc 0.4 -t1 chrX.fa"),
        seqtk("regions --exact-gc 0.412345 -t1 chrX.fa"),
        seqtk("longest -t1 assembly.fa"),
        seqtk("longest -t1 many-gaps.fa"),
        seqtk("regions --max-gap 5 -t1 many-gaps.fa"),
        seqtk("regions --mask-lowercase -t1 half-masked.fa"),
        *(
            against(f"longest -t1 {file}", "gcsweep longest -t1 blank-inside.fa")
            for file in ("blank-before.fa", "blank-after.fq")
        ),
    ],
    "Repeats": [
        seqtk(f"{command} -t1 {name}-50M.fa", 1, file="chrX.fa")
        for name in [*REPEATS, "saw"]
        for command in (
            "longest",
            "regions",
            "regions --exact-gc 0.6",
            "regions --min-gc 0.6 --max-gc 0.6001",
            "cores",
            "densest -l 200",
            "seqtk-gc",
        )
    ],
    "Pruning": [
        against(
            f"{RANDOM_BITS} {ratio}", f"gcsweep {RANDOM_BITS} {ratio} --algorithm dist-matrix", 10
        )
        for ratio in THRESHOLDS
    ],
}


def tenfold(arguments: str, large: str, small: str) -> tuple[str, str]:
    command, _, options = f"{arguments} ".partition(" ")
    return f"gcsweep {command} -t1 {options}{large}", f"gcsweep {command} -t1 {options}{small}"


GROWTH = [
    *(
        tenfold("domains", f"{name}-50M.fa", f"{name}-5M.fa")
        for name in ("uniform", "satellite", "ramp")
    ),
    tenfold("domains", "reads-2M.fq", "reads-200k.fq"),
    tenfold("longest", "250M.fa", "25M.fa"),
    tenfold("regions", "250M.fa", "25M.fa"),
    tenfold("regions --exact-gc 0.41", "250M.fa", "25M.fa"),
    *(
        tenfold(command, "250M.fa", "25M.fa")
        for command in ("islands", "seqtk-gc", "strata -o strata")
    ),
    tenfold("measure chrX.fa --bed", "3M.bed", "300k.bed"),
    *(tenfold("measure chrX.fa --gff", f"3M.{kind}", f"300k.{kind}") for kind in ("gtf", "gff3")),
    *(
        tenfold("cores chrX.fa --annotation", f"3M.{kind}", f"300k.{kind}")
        for kind in ("gtf", "gff3")
    ),
    tenfold("cores --genes", "nested-300k.gbk", "nested-30k.gbk"),
    *(
        tenfold(f"{command} --sequences /dev/null", "250M.fa", "25M.fa")
        for command in ("cores", "domains")
    ),
    tenfold("measure --sequences /dev/null", "reads-2M.fq", "reads-200k.fq"),
    tenfold("plot", "250M.fa", "25M.fa"),
    tenfold("plot", "reads-2M.fq", "reads-200k.fq"),
    tenfold("plot", "nested-300k.gbk", "nested-30k.gbk"),
    tenfold("plot chrX.fa --show", "3M.bed", "300k.bed"),
    tenfold("plot --per-file --files-from", "1000-genomes.txt", "100-genomes.txt"),
    tenfold("domains --per-record", "reads-2M.fq", "reads-200k.fq"),
    tenfold("domains --per-file --files-from", "1000-genomes.txt", "100-genomes.txt"),
    tenfold("measure", "reads-2M.fq", "reads-200k.fq"),
    tenfold("measure", MANY, "many-0[0-2].fa.gz"),
    tenfold("longest -l 50", "reads-2M.fq", "reads-200k.fq"),
    *(
        tenfold(arguments, f"{name}-50M.fa", f"{name}-5M.fa")
        for name in REPEATS
        for arguments in (
            "regions",
            "regions --exact-gc 0.6",
            "regions --min-gc 0.6 --max-gc 0.6001",
        )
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
    # Domains may add 0.05 byte for each base of the assembly, and 150 bytes for each record.
    ("gcsweep domains -t1 250M.fa", allowance(250e6) + 0.05 * 250),
    ("gcsweep domains -t2 big.fa", allowance(70e6, 2) + 0.05 * 980),
    ("gcsweep domains -t1 many-gaps.fa", allowance(70e6) + 0.05 * 70),
    ("gcsweep domains -t1 reads-2M.fq", allowance(150) + 0.05 * 300 + 150 * 2),
    *(
        (f"gcsweep {arguments} -t1 250M.fa", allowance(250e6))
        for arguments in (
            "longest",
            "regions",
            "cores",
            "regions --max-gc 0.4",
            "regions -l 20",
            "regions --circular",
            "measure",
            "windows --metric cpg-ratio",
            "islands",
            "seqtk-gc",
            "strata -o strata",
        )
    ),
    ("gcsweep measure chrX.fa --bed 3M.bed -t1", allowance(70e6) + 300),
    # An annotation may add 100 bytes for each line that is kept. In GTF, the others add nothing.
    *(
        (f"gcsweep measure chrX.fa --gff {file} -t1", allowance(70e6) + 100 * exons / 1e6)
        for file, exons in (("3M.gtf", 3e6), ("3M.gff3", 3e6), ("padded.gtf", 3e5))
    ),
    # Sequences may add a byte for each base of the records in progress, which are one for a thread.
    *(
        (f"gcsweep {command} --sequences /dev/null -t{threads} big.fa", limit + 70 * threads)
        for threads in (1, 2)
        for command, limit in (
            ("measure", allowance(70e6, threads)),
            ("domains", allowance(70e6, threads) + 0.05 * 980),
        )
    ),
    # A gene may add 100 bytes, besides its name of 15.
    *(
        (f"gcsweep cores chrX.fa --annotation 3M.{kind} -t1", allowance(70e6) + 0.3 * 115)
        for kind in ("gtf", "gff3")
    ),
    ("gcsweep domains --per-record -t2 reads-2M.fq", allowance(150, 2)),
    ("gcsweep windows --size 5 -f bigwig chrX.fa -t2", allowance(70e6, 2)),
    ("gcsweep regions -l 1 -t2 25M.fa", allowance(25e6, 2)),
    ("gcsweep islands -t2 big.fa", allowance(70e6, 2)),
    ("gcsweep cores -l 50 -t2 reads-2M.fq.gz", allowance(150, 2)),
    *((f"gcsweep cores -t{threads} chrX.fa.gz", allowance(70e6, threads)) for threads in (1, 2)),
    # Reading files at once may add 64 MB for each thread.
    *(
        (f"gcsweep measure -t{threads} {files}", allowance(1e6, threads) + 64 * threads)
        for files in ("16M-*.fa.gz", "bomb.fa.gz")
        for threads in (1, 2)
    ),
    ("gcsweep regions --min-gc 0.41 --max-gc 0.4101 -t1 250M.fa", 1000),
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

# The first command may take twice the memory of the second.
PER_FILE = "gcsweep domains --per-file -t2 --files-from"
MEMORY_GROWTH = [
    (f"{PER_FILE} 1000-genomes.txt", f"{PER_FILE} 10-genomes.txt"),
    *(
        (f"gcsweep plot {rest}", f"gcsweep domains {rest}")
        for rest in ("-t1 big.fa", "-t2 big.fa", "-t1 250M.fa", "-t1 reads-2M.fq")
    ),
]

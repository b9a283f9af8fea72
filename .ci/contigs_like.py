"""Prints the name and length of each contig that is like a genome, judged without its GC.

A contig is like the genome if at least a tenth of the 31-mers that are sampled along it occur
there. That share allows for another strain, and unrelated DNA has next to none.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

K = 31
SAMPLES_PER_CONTIG = 50
COMPLEMENT = bytes.maketrans(b"ACGT", b"TGCA")


def read_fasta(path: Path) -> Iterator[tuple[str, bytes]]:
    for record in path.read_bytes()[1:].split(b"\n>"):
        header, _, lines = record.partition(b"\n")
        yield header.split()[0].decode(), lines.replace(b"\n", b"").upper()


def sample(bases: bytes) -> list[bytes]:
    step = max(1, len(bases) // SAMPLES_PER_CONTIG)
    return [bases[start : start + K] for start in range(0, len(bases) - K + 1, step)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("genome", type=Path)
    parser.add_argument("contigs", type=Path)
    arguments = parser.parse_args()

    contigs = [(name, len(bases), sample(bases)) for name, bases in read_fasta(arguments.contigs)]
    sampled = {kmer for _, _, kmers in contigs for kmer in kmers}
    found: set[bytes] = set()
    for _, forward in read_fasta(arguments.genome):
        for strand in (forward, forward.translate(COMPLEMENT)[::-1]):
            found |= sampled.intersection(strand[at : at + K] for at in range(len(strand)))
    for name, length, kmers in contigs:
        if kmers and 10 * sum(kmer in found for kmer in kmers) >= len(kmers):
            print(name, length, sep="\t")


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Holds the length of each gene to the union of the exons that gffread derives for it.

    GCSWEEP=target/release/gcsweep python3 tests/peers/gffread.py [ANNOTATION]...

It compares the annotations that it is given, and seeded ones in GTF and GFF3. It also checks that
the two programs still differ where docs/genes.md says that they do. Needs gffread on the PATH.
"""

import os
import random
import subprocess
import sys
import tempfile
from collections import defaultdict
from itertools import product
from pathlib import Path

GENES = 400
# The share of transcripts that have exon lines.
EXON_SHARES = [0, 0.5, 1]
UTR_TYPES = {"gtf": ["UTR", "5UTR", "5'-UTR", "five_prime_utr"], "gff3": ["five_prime_UTR", "UTR"]}


def table(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"FAILED: {command}\n{done.stderr}")
    return [line.split("\t") for line in done.stdout.splitlines()]


def our_lengths(annotation, folder):
    ends = defaultdict(int)
    for line in annotation.read_text().splitlines():
        if len(cells := line.split("\t")) == 9:
            ends[cells[0]] = max(ends[cells[0]], int(cells[4]))
    genome = folder / "genome.fa"
    genome.write_text("".join(f">{name}\n{'A' * end}\n" for name, end in ends.items()))
    rows = table(os.environ["GCSWEEP"], "measure", "-q", genome, "--gff", annotation)[1:]
    return {row[8]: int(row[3]) for row in rows}


def their_lengths(annotation):
    bases = defaultdict(set)
    for transcript, gene, exons in table("gffread", annotation, "--table", "@id,@geneid,@exons"):
        for exon in exons.split(","):
            start, end = map(int, exon.split("-"))
            bases[transcript if gene == "." else gene].update(range(start, end + 1))
    return {gene: len(covered) for gene, covered in bases.items()}


def line(kind, start, end, attributes, strand="+"):
    phase = 0 if kind == "CDS" else "."
    return f"c\t.\t{kind}\t{start}\t{end}\t.\t{strand}\t{phase}\t{attributes}\n"


def transcript_parts(rng, start, dialect, has_exons):
    """The type, start and end of each line of a transcript, counted along its strand."""
    exons = []
    for _ in range(rng.randint(1, 5)):
        start += rng.randint(30, 400)
        exons.append((start, start := start + rng.randint(30, 400)))
    parts = [("exon", *exon) for exon in exons] if has_exons else []
    if has_exons and rng.random() < 0.2:
        return parts
    bases = [base for first, last in exons for base in range(first, last + 1)]
    first, last = sorted(rng.sample(range(0, len(bases) + 1, 15), 2))
    # GTF leaves the stop codon out of the CDS, and GFF3 does not.
    pieces = [("CDS", bases[first : last - 3 * (dialect == "gtf")])]
    pieces += [("start_codon", bases[first : first + 3]), ("stop_codon", bases[last - 3 : last])]
    if rng.random() < 0.6:
        kind = rng.choice(UTR_TYPES[dialect])
        other = kind.replace("5", "3").replace("five", "three")
        pieces += [(kind, bases[:first]), (other, bases[last:])]
    for (kind, piece), (left, right) in product(pieces, exons):
        if inside := [base for base in piece if left <= base <= right]:
            parts.append((kind, inside[0], inside[-1]))
    return parts


def seeded_annotation(dialect, exon_share):
    rng = random.Random(f"{dialect} {exon_share}")
    text = ""
    for number in range(GENES):
        gene, offset, strand = f"g{number}", 5000 * number, rng.choice("+-")
        if dialect == "gff3":
            text += line("gene", offset + 1, offset + 4999, f"ID={gene}", strand)
        for transcript in (f"{gene}.{isoform}" for isoform in range(rng.randint(1, 3))):
            parts = transcript_parts(rng, offset, dialect, rng.random() < exon_share)
            if strand == "-":
                mirror = 2 * offset + 5000
                parts = [(kind, mirror - end, mirror - start) for kind, start, end in parts]
            attributes = f'gene_id "{gene}"; transcript_id "{transcript}";'
            if dialect == "gff3":
                ends = min(part[1] for part in parts), max(part[2] for part in parts)
                text += line("mRNA", *ends, f"ID={transcript};Parent={gene}", strand)
                attributes = f"Parent={transcript}"
            parts.sort(key=lambda part: part[1])
            text += "".join(line(*part, attributes, strand) for part in parts)
    return text


GTF_IDS = 'gene_id "g"; transcript_id "t";'
MRNA = line("mRNA", 1, 90, "ID=t")
EXON = line("exon", 1, 30, "Parent=t")
# Each annotation, the lengths that gcsweep gives, and those that gffread gives.
DIFFERENCES = [
    (MRNA + EXON + line("CDS", 10, 90, "Parent=t"), {"t": 30}, {"t": 90}),
    (MRNA + EXON + line("stop_codon", 31, 33, "Parent=t"), {"t": 30}, {"t": 33}),
    (MRNA + EXON + line("tRNA", 101, 170, "ID=u"), {"t": 30}, {"t": 30, "u": 70}),
    (MRNA + EXON + line("SO:0000147", 61, 90, "Parent=t"), {"t": 60}, {"t": 30}),
    (
        MRNA + line("CDS", 4, 90, "Parent=t") + line("start_codon", 1, 3, "Parent=t"),
        {"t": 87},
        {"t": 90},
    ),
    (line("CDS", 1, 3, GTF_IDS) + line("stop_codon", 4, 6, GTF_IDS), {"g": 6}, {}),
]


def main():
    failures = 0
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        annotations = [Path(argument) for argument in sys.argv[1:]]
        for dialect, share in product(UTR_TYPES, EXON_SHARES):
            annotations.append(folder / f"exons-{share}.{dialect}")
            annotations[-1].write_text(seeded_annotation(dialect, share))
        for annotation in annotations:
            ours, theirs = our_lengths(annotation, folder), their_lengths(annotation)
            differing = sorted(set(ours.items()) ^ set(theirs.items()))
            print(f"gffread: {annotation.name}: {len(theirs)} genes; differences: {differing[:6]}")
            failures += bool(differing) or not theirs
        for text, *expected in DIFFERENCES:
            annotation = folder / "difference.gff3"
            annotation.write_text(text)
            found = [our_lengths(annotation, folder), their_lengths(annotation)]
            if found != expected:
                print(f"FAILED: the lengths are {found}, and not {expected}, for\n{text}")
                failures += 1
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())

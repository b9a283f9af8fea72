"""The genes of GenBank files, and of the same entries as EMBL, equal those of a plain reading.

Biopython parses each file that is named, and converts it to EMBL.
"""

import gzip
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from Bio import SeqIO

PRODUCTS = {"CDS", "tRNA", "rRNA", "tmRNA", "ncRNA", "misc_RNA"}
WINDOW = 5000


def value(feature, *keys):
    values = (text for key in keys for text in feature.qualifiers.get(key, []))
    return next((text for text in values if text), "")


def parts(feature):
    return [(int(part.start), int(part.end)) for part in feature.location.parts if not part.ref]


def overlaps(feature, start, end):
    return any(first < end and start < last for first, last in parts(feature))


def genes_of(record):
    """Each gene's feature, name and product, in the order of the file."""
    by_tie = {}
    for gene in (feature for feature in record.features if feature.type == "gene"):
        for key in ("locus_tag", "gene"):
            by_tie.setdefault((key, value(gene, key)), []).append(gene)
    products = {}
    for feature in record.features:
        if feature.type not in {*PRODUCTS, "gene", "mRNA"}:
            continue
        key = "locus_tag" if value(feature, "locus_tag") else "gene"
        candidates = by_tie.get((key, value(feature, key)), []) if value(feature, key) else []
        if key == "locus_tag" and value(feature, "gene"):
            named = by_tie.get(("gene", value(feature, "gene")), [])
            candidates = candidates + [it for it in named if not value(it, "locus_tag")]
        owners = [it for it in candidates if any(overlaps(it, *part) for part in parts(feature))]
        owner = owners[0] if owners and feature.type != "gene" else feature
        if owner.type != "mRNA":
            products[id(owner)] = products.get(id(owner)) or value(feature, "product")
    return [
        (it, value(it, "gene", "locus_tag", "label", "protein_id") or it.type, products[id(it)])
        for it in record.features
        if id(it) in products
    ]


def expected_windows(record):
    """The sorted names and products of the genes in each window."""
    windows = [set() for _ in range(0, len(record), WINDOW)]
    for number, (feature, name, product) in enumerate(genes_of(record)):
        for start, end in parts(feature):
            for window in range(start // WINDOW, (end - 1) // WINDOW + 1):
                windows[window].add((name, product, number))
    return [sorted((name, product) for name, product, _ in window) for window in windows]


def rows(*arguments):
    command = [os.environ["GCSWEEP"], "measure", "-q", "-f", "jsonl", *arguments]
    printed = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    return [json.loads(line) for line in printed.splitlines()]


def found_windows(path, folder):
    bed = folder / "windows.bed"
    bed.write_text(
        "".join(
            f"{row['chrom']}\t{start}\t{min(start + WINDOW, row['end'])}\n"
            for row in rows(path)
            for start in range(0, row["end"], WINDOW)
        )
    )
    listed = rows(path, "--genes", "--bed", bed)
    return [sorted(zip(row["genes"], row["products"], strict=True)) for row in listed]


def check(path, folder):
    with (gzip.open if path.endswith(".gz") else open)(path, "rt") as file:
        records = list(SeqIO.parse(file, "genbank"))
    expected = [window for record in records for window in expected_windows(record)]
    assert sum(map(len, expected)) > 100
    assert found_windows(path, folder) == expected, path

    # Biopython wraps long words when it writes, so the copy is compared with its own reading.
    embl = folder / "copy.embl"
    SeqIO.write(records, embl, "embl")
    copies = SeqIO.parse(embl, "embl")
    expected = [window for record in copies for window in expected_windows(record)]
    assert found_windows(embl, folder) == expected, f"{path} as EMBL"


if __name__ == "__main__":
    for path in sys.argv[1:]:
        with tempfile.TemporaryDirectory() as folder:
            check(path, Path(folder))
    print(f"Biopython: {len(sys.argv) - 1} files have the same genes")

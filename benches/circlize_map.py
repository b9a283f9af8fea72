"""The peer of `plot`: pyCirclize draws the genes, GC and skew of a GenBank file, as a PNG."""

import sys

from pycirclize import Circos  # type: ignore[import-not-found]
from pycirclize.parser import Genbank  # type: ignore[import-not-found]

# The windows and the size are those that `plot` chooses for E. coli.
WINDOW, STEP = 10_000, 2000
INCHES, DPI = 180 / 25.4, 300


def main() -> None:
    genome = Genbank(sys.argv[1])
    circle = Circos({genome.name: genome.genome_length})
    sector = circle.sectors[0]
    for strand, radii in ((1, (94, 100)), (-1, (88, 94))):
        features = genome.extract_features("CDS", target_strand=strand)
        sector.add_track(radii).genomic_features(features)
    for (positions, values), middle, radii in (
        (genome.calc_gc_content(WINDOW, STEP), genome.calc_genome_gc_content(), (65, 85)),
        (genome.calc_gc_skew(WINDOW, STEP), 0, (45, 65)),
    ):
        values = values - middle
        reach = abs(values).max()
        track = sector.add_track(radii)
        for side in (values.clip(min=0), values.clip(max=0)):
            track.fill_between(positions, side, 0, vmin=-reach, vmax=reach)
    circle.savefig(sys.argv[2], dpi=DPI, figsize=(INCHES, INCHES))


if __name__ == "__main__":
    main()

#!/usr/bin/env bash
# Draws the manual's figures from whole genomes, and checks that docs/images holds them; with
# --update, it rewrites those. Then it has other programs render the SVG and the PDF, and checks the
# size of figures and reports for the largest inputs.
set -euo pipefail
# The order of `genomes/*.fa` must be the same on every machine.
export LC_ALL=C.UTF-8
cd "$(dirname "$0")/.."
source .ci/expect.sh
need rsvg-convert:librsvg2-bin pdftoppm:poppler-utils qpdf:qpdf fonts-liberation2 fonts-dejavu-core python3-pil
project=$PWD
cd "$work"
mkdir programs genomes
ln -s "$gcsweep" programs/gcsweep
gzip -dc "$(unpacked cct-examples NC_000913.gbk.gz)" > ecoli.gbk
xz -dc "$(unpacked kleborate-examples Klebs_HS11286.fna.xz)" > klebsiella.fa
for name in MG1655-K12 DH1 G27 Puno120 COL N315 O395 H1; do
  gzip -dc "$(packaged ragout-examples $name.fasta.gz)" > genomes/$name.fa
done

sed -n '/^```sh/,/^```$/{/^```/!p}' "$project/docs/figures.md" | PATH=$work/programs:$PATH bash -euo pipefail 2> messages
expect "warnings from the manual's commands" "$(grep -c warning messages || true)" 0
for figure in *.svg; do
  [ "${1:-}" != --update ] || cp "$figure" "$project/docs/images/"
  expect "docs/images/$figure; if it should change, use --update" "$(digest < "$project/docs/images/$figure")" "$(digest < "$figure")"
done

# With these settings the machine has no fonts. DejaVu Sans has Arabic, and our own font does not.
mkdir empty
echo "<fontconfig><dir>$work/empty</dir></fontconfig>" > fonts.conf
no_fonts() { HOME=$work/empty FONTCONFIG_FILE=$work/fonts.conf "$@"; }
arabic=("$gcsweep" plot -q lambda.fa --title لامدا -o arabic.png)
expect "warnings for Arabic with no fonts, and with fonts" \
  "$(no_fonts "${arabic[@]}" 2>&1 | grep -c 'no font') $("${arabic[@]}" 2>&1 | wc -l)" "1 0"

# Whether two renderings agree. They are blurred first, since no two programs smooth edges alike.
alike() {
  /usr/bin/python3 - "$@" <<'END'
import sys
from PIL import Image, ImageChops, ImageFilter
ours, theirs = (Image.open(name).convert("RGB") for name in sys.argv[1:])
blurred = (it.crop((0, 0, *ours.size)).filter(ImageFilter.BoxBlur(5)) for it in (ours, theirs))
inside = (0, 0, ours.width - 10, ours.height - 10)
worst = max(most for _, most in ImageChops.difference(*blurred).crop(inside).getextrema())
print("alike" if worst < 70 and abs(ours.height - theirs.height) <= 2 else f"unlike: {worst}")
END
}
while read -r arguments; do
  # shellcheck disable=SC2086
  for format in svg png pdf; do
    no_fonts "$gcsweep" plot -q $arguments -t 1 -o figure.$format
    "$gcsweep" plot -q $arguments -t 2 -o again.$format
    expect "the same $format with fonts and threads: $arguments" "$(digest < again.$format)" "$(digest < figure.$format)"
  done
  rsvg-convert --dpi-x 300 --dpi-y 300 figure.svg -o rsvg.png
  expect "rsvg-convert on $arguments" "$(alike figure.png rsvg.png)" alike
  no_fonts pdftoppm -r 300 -png -singlefile figure.pdf poppler
  expect "pdftoppm on $arguments" "$(alike figure.png poppler.png)" alike
  expect "qpdf on $arguments" "$(qpdf --check figure.pdf > /dev/null && echo valid)" valid
  expect "the text of the PDF" "$(pdftotext figure.pdf - | grep -c 'GC-rich domain')" 1
done <<'END'
lambda.fa
ecoli.gbk
ecoli.gbk --region NC_000913.2:2095001-2120000
klebsiella.fa
chrX.fa
assembly.fa
END
"$gcsweep" plot -q assembly.fa --title other -o other.png
expect "figures that differ in their title" "$(alike figure.png other.png | cut -d: -f1)" unlike

# 3 Gb in 43 chromosomes, and a million contigs. Neither is kept on disk.
chromosomes() { for number in $(seq 43); do echo ">chr$number" && tail -n +2 chrX.fa; done; }
contigs() { tail -n +2 chrX.fa | tr -d '\n' | fold -w 70 | awk '{ print ">contig_" NR "\n" $0 $0 $0 }'; }
is_small() { [ -s "$1" ] && [ "$(wc -c < "$1")" -lt 5000000 ] && echo yes; }
for input in chromosomes contigs; do
  $input | "$gcsweep" plot -q --tracks domains,gc,skew -o large.svg
  expect "the figure of $input is under 5 MB" "$(is_small large.svg)" yes
  for command in domains "cores --min-gc 0.6 -l 30" regions longest "densest -l 50" measure windows \
    "windows --metric cumulative-skew" islands seqtk-gc; do
    # shellcheck disable=SC2086
    $input | "$gcsweep" $command -q -o /dev/null --report large.html
    expect "the report of $command on $input is under 5 MB" "$(is_small large.html)" yes
  done
  $input | "$gcsweep" strata -q -o bands --report large.html
  expect "the report of strata on $input is under 5 MB" "$(is_small large.html)" yes
done

conclude figures

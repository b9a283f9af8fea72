//! The examples that end each `--help`. A test runs them all.

pub const OVERVIEW: &str = "\
Examples:
  gcsweep regions genome.fa.gz --min-gc 60% -o gc.bed
  gcsweep cores genome.fa.gz --max-gc 30% --report at.html
  gcsweep windows genome.fa.gz -o gc.bw";

pub const LONGEST: &str = "\
Examples:
  gcsweep longest genome.fa.gz --min-gc 0.6
  gcsweep longest genome.fa.gz --exact-gc 1/2 --algorithm dist-matrix
  head -c 12500000 /dev/urandom | gcsweep longest --input-format bytes --min-density 0.7";

pub const REGIONS: &str = "\
Examples:
  gcsweep regions genome.fa.gz --min-gc 60% -o gc.bed
  gcsweep regions genome.fa.gz --max-gc 0.3 -l 1kb --max-gap 10 -o at.csv
  gcsweep regions genome.fa.gz -o gc.bb --summary gc.json --report gc.html";

pub const CORES: &str = "\
Examples:
  gcsweep cores genome.fa.gz --min-gc 60% -o cores.bed
  gcsweep cores genome.fa.gz --mask-lowercase -o cores.bed.gz --index";

pub const DENSEST: &str = "\
Examples:
  gcsweep densest genome.fa.gz -l 50
  gcsweep densest genome.fa.gz -l 100 --max-length 150 --lowest -f tsv";

pub const WINDOWS: &str = "\
Examples:
  gcsweep windows genome.fa.gz -o gc.bw
  gcsweep windows genome.fa.gz --size 5k --step 1k -o gc.tsv";

pub const COMPLETIONS: &str = "\
Examples:
  gcsweep completions bash > gcsweep.bash
  gcsweep completions zsh > _gcsweep";

pub const MAN: &str = "\
Examples:
  gcsweep man > gcsweep.1";

//! The examples that end each `--help`. A test runs them all.

pub const OVERVIEW: &str = "\
Examples:
  gcsweep domains genome.fa.gz -o domains.bed --report domains.html
  gcsweep cores genome.fa.gz --min-gc 60% -o gc.bed
  gcsweep measure genome.fa.gz --report gc.html
  gcsweep islands genome.fa.gz -o islands.bed
  gcsweep windows genome.fa.gz -o gc.bw";

pub const DOMAINS: &str = "\
Examples:
  gcsweep domains genome.fa.gz -o domains.bed --report domains.html
  gcsweep domains genome.fa.gz --class poor -l 5k -o at-rich.bed
  gcsweep domains genome.fa.gz --penalty 300 --contrast 3% -o domains.tsv";

pub const LONGEST: &str = "\
Examples:
  gcsweep longest genome.fa.gz --min-gc 0.6
  gcsweep longest genome.fa.gz --min-gc 48.5% --max-gc 50.6%
  gcsweep longest genome.fa.gz --exact-gc 1/2 --algorithm dist-matrix
  head -c 12500000 /dev/urandom | gcsweep longest --input-format bytes --min-density 0.7";

pub const REGIONS: &str = "\
Examples:
  gcsweep regions genome.fa.gz --min-gc 60% -o gc.bed
  gcsweep regions genome.fa.gz --max-gc 0.3 -l 1kb --max-gap 10 -o at.csv
  gcsweep regions genome.fa.gz --min-gc 45% --max-gc 55% --circular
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
  gcsweep windows genome.fa.gz --size 5k --step 1k -o gc.tsv
  gcsweep windows genome.fa.gz --size 10k -o gc.wig
  gcsweep windows genome.fa.gz --metric cumulative-skew -o skew.bw --report skew.html";

pub const MEASURE: &str = "\
Examples:
  gcsweep measure genome.fa.gz --report contigs.html
  gcsweep measure genome.fa.gz --bed targets.bed -o targets.tsv
  gcsweep measure genome.fa.gz --gff genes.gtf -o genes.tsv
  gcsweep measure --per-file *.fa.gz -o genomes.tsv
  gcsweep measure genome.fa.gz --min-gc 40% --max-gc 60% -f bed";

pub const ISLANDS: &str = "\
Another name for this command is cpg-islands.

Examples:
  gcsweep islands genome.fa.gz -o islands.bed
  gcsweep islands genome.fa.gz --mask-lowercase -o islands.bb
  gcsweep islands genome.fa.gz -l 500 --min-gc 55% --min-ratio 0.65 -f tsv";

pub const STRATA: &str = "\
Examples:
  gcsweep strata genome.fa.gz -o strata
  gcsweep strata genome.fa.gz -o strata --prefix exact --method cores";

pub const SEQTK_GC: &str = "\
Examples:
  gcsweep seqtk-gc genome.fa.gz
  gcsweep seqtk-gc -w -f 0.7 -l 100 genome.fa.gz -o at.bed";

pub const COMPLETIONS: &str = "\
Examples:
  gcsweep completions bash > gcsweep.bash
  gcsweep completions zsh > _gcsweep";

pub const MAN: &str = "\
Examples:
  gcsweep man > gcsweep.1";

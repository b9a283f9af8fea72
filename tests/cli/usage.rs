//! Options, usage errors, messages, help, and known answers on the shipped genomes.

use std::process::Stdio;

use crate::common::{Folder, pipe, test_data};

fn with_genome(name: &str) -> Folder {
    Folder::with(&[("genome.fa.gz", &std::fs::read(test_data(name)).unwrap())])
}

/// From an independent implementation: lines, bases and the first line.
#[test]
fn known_answers() {
    for (genome, arguments, expected) in [
        ("lambda.fa.gz", "longest --min-gc 0.6", (1, 2420, [3614, 6034])),
        ("lambda.fa.gz", "longest --max-gc 0.4", (1, 9118, [22360, 31478])),
        ("lambda.fa.gz", "regions", (19, 12805, [371, 606])),
        ("lambda.fa.gz", "regions --exact-gc 3/5", (19, 12790, [371, 606])),
        ("chrX-slice.fa.gz", "longest --min-density 60%", (1, 57650, [281387, 339037])),
    ] {
        let bed = with_genome(genome).run(&format!("{arguments} genome.fa.gz")).ok();
        let place = |line: &str| {
            [1, 2].map(|column| line.split('\t').nth(column).unwrap().parse().unwrap())
        };
        let places: Vec<[u64; 2]> = bed.lines().map(place).collect();
        let bases: u64 = places.iter().map(|[start, end]| end - start).sum();
        assert_eq!((places.len(), bases, places[0]), expected, "{arguments}");
    }
}

#[test]
fn a_repeat_at_exactly_the_threshold_is_one_region() {
    let fasta = format!(">r\n{}\n", "GGGAA".repeat(200));
    assert_eq!(pipe("regions", fasta.as_bytes()).ok(), "r\t0\t1000\tGC=60.00%\t600\t.\n");
}

#[test]
fn every_algorithm_gives_the_same_bytes_or_names_those_that_apply() {
    let folder = with_genome("reads.fq.gz");
    for (threshold, solvers) in [
        ("--max-gc 0.4", "auto, position-sweep, dist-sort, brute-force"),
        ("--exact-gc 0.6", "auto, dist-matrix, dist-map, dist-sort, skip-mismatch, brute-force"),
    ] {
        let run =
            |name| folder.run(&format!("longest genome.fa.gz {threshold} --algorithm {name}"));
        let expected = run("auto").ok();
        assert!(expected.lines().count() > 900);
        for name in [
            "position-sweep",
            "dist-matrix",
            "dist-map",
            "dist-sort",
            "skip-mismatch",
            "brute-force",
        ] {
            match solvers.contains(name) {
                true => assert_eq!(run(name).ok(), expected, "{name}"),
                false => run(name).ends(2, &[name, solvers]),
            }
        }
    }
}

#[test]
fn a_quadratic_algorithm_says_so_before_it_starts() {
    // This search would take hours, so the warning is read and the run is ended.
    let folder = Folder::with(&[("raw", &[0x55; 1 << 20])]);
    let mut command = folder.command("longest --input-format bytes --algorithm brute-force -q raw");
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = std::io::BufRead::lines(std::io::BufReader::new(child.stderr.take().unwrap()));
    let warning = lines.next().unwrap().unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(warning.contains("brute-force can take quadratic time"), "{warning}");
}

#[test]
fn usage_errors_say_what_to_use() {
    for (arguments, advice) in [
        ("regions --min-gc 60", "did you mean 60%"),
        ("regions --min-gc 0,6", "0.6, 60% or 3/5"),
        ("regions --max-gc -0.1", "0.6, 60% or 3/5"),
        ("regions --exact-gc 1/1000001", "above 1000000"),
        ("regions --min-gc 0.4 --exact-gc 0.6", "a run has one threshold"),
        ("windows --window 100", "--size, and from one to the next is --step"),
        ("windows -w 100", "--size"),
        ("windows -s 100", "--step"),
        ("regions -w", "--max-gc 30%"),
        ("cores --fasta g.fa", "no option before them"),
        ("cores --ignore-missing", "--bed and --exclude"),
        ("islands --min-ratio 0,6", "0.6, 1.25 or 3/5"),
        ("seqtk-gc -f 60%", "as a decimal, such as 0.6"),
        ("cores --circular=a,", "needs names"),
        ("strata -o x --prefix=", "not empty"),
        ("strata", "--output"),
        ("strata -o -", "name a folder"),
        ("measure --min-gc 0.6 --max-gc 0.4", "swap them"),
        ("regions -l 1,5k", "5k, 5kb or 1.5M"),
        ("regions -l 0", "use 1 or more"),
        ("regions --algorithm dist-map", "run one of these commands: longest"),
        ("regions -t 0", "--threads"),
        ("regions -f gtf", "the formats are"),
        ("regions -o x.json", "--summary writes JSON"),
        ("regions -o x.bed.zst", "use .gz"),
        ("regions -o x.bw", "use bigBed"),
        ("regions -o x.bb.gz", "leave out the .gz"),
        ("regions -o x.bed --index", "use -o NAME.bed.gz"),
        ("regions -f csv --track x", "--track is for BED"),
        ("regions - -", "only once"),
        ("longest --algorithm quick", "the algorithms are auto, position-sweep"),
        ("cores --exact-gc 0.6", "use regions"),
        ("densest", "--min-length"),
        ("densest -l 50 --max-length 40", "use a maximum of 50 or more"),
        ("densest -l 50 --min-gc 0.6", "longest, regions, cores"),
        ("windows --size 0", "use 1 or more"),
        ("windows --step 0", "use 1 or more"),
        ("windows -l 5", "longest, regions, cores, densest"),
        ("windows -o x.bb", "use bigWig"),
        ("cores -o fig.png", "use --report NAME.html"),
        ("cores -o fig.SVG", "use --report NAME.html"),
        ("seqtk-gc -o fig.pdf", "use --report NAME.html"),
        ("measure -o rows.parquet", "use .tsv, .csv or .jsonl"),
        ("cores --report fig.svg", "a web page, not .svg; use a name that ends in .html"),
        ("cores --report fig.png", "a name that ends in .html"),
        ("strata -o s --report fig.pdf", "a name that ends in .html"),
        ("cores --summary s.xlsx", "a name that ends in .json"),
    ] {
        let ran = pipe(arguments, b">a\nGC\n");
        ran.ends(2, &[advice]);
        assert_eq!(ran.stdout, "");
    }
    pipe("seqtk-gc -f 60", b">a\nGC\n").ends(0, &["warning", "-f 0.6"]);
}

#[test]
fn the_closing_line_counts_and_quiet_silences_it() {
    let fasta = b">a\nGGN\n>b\nAT\n";
    assert_eq!(
        pipe("longest", fasta).stderr,
        "gcsweep: 2 records, 5 bases, 50.0% GC; 1 region with at least 60% GC covers 40.0%\n"
    );
    assert_eq!(
        pipe("regions", fasta).stderr,
        "gcsweep: 2 records, 5 bases, 50.0% GC; no regions found with at least 60% GC\n"
    );
    pipe("longest --exact-gc 0.333", fasta).ends(0, &["must be a multiple of 1,000"]);
    assert_eq!(pipe("regions -q", fasta).stderr, "");
    pipe("longest -q --min-gc 0.3333333", fasta)
        .ends(0, &["rounded to six decimals, as 333333/1000000"]);
    assert_eq!(pipe("longest -q --min-gc 0.6000000000000001", fasta).stderr, "");
}

#[test]
fn every_help_ends_with_examples_that_run() {
    let folder = with_genome("lambda.fa.gz");
    let name = "gi|9626243|ref|NC_001416.1|";
    folder.write("targets.bed", format!("{name}\t100\t200\n").as_bytes());
    let exon = format!("{name}\t.\texon\t1\t90\t.\t+\t.\tgene_id \"a\";\n");
    folder.write("genes.gtf", exon.as_bytes());
    folder.write(
        "genome.gbk",
        &std::fs::read(crate::common::test_data("ecoli-slice.gbk.gz")).unwrap(),
    );
    let overview = folder.run("--help").ok();
    let listed = overview.lines().take_while(|line| *line != "Options:");
    let listed = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let commands: Vec<_> =
        listed.filter(|name| !name.is_empty()).map(|name| format!("{name} ")).collect();
    assert_eq!((commands.len(), &*commands[0]), (13, "domains "));
    for command in commands.into_iter().chain([String::new()]) {
        let help = folder.run(&format!("{command}--help")).ok();
        let (_, examples) = help.split_once("\nExamples:\n").unwrap();
        assert!(examples.contains(&format!("gcsweep {command}")));
        examples.lines().for_each(|example| _ = folder.shell(example).ok());
    }
    assert!(folder.shell("source gcsweep.bash && complete -p gcsweep").ok().contains("_gcsweep"));
    let page = folder.read("gcsweep.1");
    for part in [".TH gcsweep 1", "GCSWEEP DENSEST", "\\-\\-max\\-length", "EXIT STATUS"] {
        assert!(page.contains(part), "{part}");
    }
}

/// Each file holds text that is no input of any kind, so reading it would end the run with code 1.
#[test]
fn usage_is_checked_before_any_input_is_read() {
    let folder = Folder::with(&[("bad", b"no input\n"), ("bad.tsv", b"no input\n")]);
    for arguments in [
        "measure bad --gff bad -o x.wig",
        "measure bad --gff bad.tsv -o bad.tsv",
        "measure bad --bed bad --region a",
        "measure bad --bed bad --index",
        "cores bad --bed bad --circular",
        "cores bad --exclude bad --report x.png",
        "measure --files-from bad -f wig",
        "strata --files-from bad -o -",
    ] {
        folder.run(arguments).ends(2, &["error: "]);
    }
    folder.run("measure bad --gff bad -o x.tsv").ends(1, &["bad: line 1"]);
}

#[test]
fn islands_has_a_second_name_and_points_to_domains() {
    let folder = with_genome("chrX-slice.fa.gz");
    let rows = folder.run("islands genome.fa.gz").ok();
    assert_eq!((rows.lines().count(), folder.run("cpg-islands genome.fa.gz").ok()), (58, rows));
    let help = folder.run("islands --help").ok();
    assert!(help.contains("genomic islands, use domains") && help.contains("cpg-islands"));
}

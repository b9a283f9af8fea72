//! Holds the marks of a figure to the tables of `domains` and `windows`, and to the annotation.

use std::{collections::HashMap, fmt::Write, ops::Range};

use rand::{Rng, SeedableRng, rngs::SmallRng};
use roxmltree::{Document, Node};

use super::reading::{Axis, Point, all, number, shapes, texts};
use crate::common::{Folder, test_data};

type Row = HashMap<String, String>;

fn table(folder: &Folder, arguments: &str) -> Vec<Row> {
    let text = folder.run(&format!("{arguments} -f tsv")).ok();
    let mut lines = text.lines().map(|line| line.split('\t').map(String::from));
    let header: Vec<_> = lines.next().unwrap().collect();
    lines.map(|fields| header.iter().cloned().zip(fields).collect()).collect()
}

fn field(row: &Row, name: &str) -> f64 {
    row[name].parse().unwrap()
}

/// A record of stretches that differ in GC and in skew, with a gap, and with W in place of T.
fn record(name: &str, length: usize, rng: &mut SmallRng) -> String {
    let mut bases = Vec::new();
    while bases.len() < length {
        let gc = [0.3, 0.5, 0.5, 0.7][rng.random_range(0..4)];
        let guanine = rng.random_range(0.35..0.65);
        for _ in 0..rng.random_range(length / 20..length / 8) {
            let choices = if rng.random_bool(gc) { [b'G', b'C'] } else { [b'A', b'W'] };
            bases.push(choices[usize::from(!rng.random_bool(guanine))]);
        }
    }
    bases[length / 2..length / 2 + length / 17].fill(b'N');
    format!(">{name}\n{}\n", str::from_utf8(&bases[..length]).unwrap())
}

/// Coordinates are read to within this many points.
const TOLERANCE: f64 = 0.25;

#[track_caller]
fn assert_ranges(axis: &Axis, drawn: &[Vec<Point>], expected: &[Range<f64>], what: &str) {
    let drawn: Vec<_> = drawn.iter().map(|shape| axis.extent(shape)).collect();
    let is_near = |a: f64, b: f64| (a - b).abs() <= 2.0 * TOLERANCE * axis.bases_per_point;
    let is_same =
        |a: &Range<f64>, b: &Range<f64>| is_near(a.start, b.start) && is_near(a.end, b.end);
    let has_all = |these: &[Range<f64>], those: &[Range<f64>]| {
        these.iter().all(|this| those.iter().any(|that| is_same(this, that)))
    };
    assert!(
        has_all(&drawn, expected) && has_all(expected, &drawn),
        "{what}: {drawn:?} {expected:?}"
    );
}

/// Returns the number of rich and poor domains.
fn assert_domains(node: Node, axis: &Axis, rows: &[&Row], range: &Range<u64>) -> usize {
    let cut = |row: &&&Row| {
        field(row, "start").max(range.start as f64)..field(row, "end").min(range.end as f64)
    };
    let mut count = 0;
    for class in ["rich", "poor", "typical"] {
        let of_class = rows.iter().filter(|row| row["class"] == class);
        let expected: Vec<_> = of_class.map(|row| cut(&row)).filter(|it| !it.is_empty()).collect();
        assert_ranges(axis, &shapes(node, class), &expected, class);
        count += if class == "typical" { 0 } else { expected.len() };
    }
    count
}

/// The options of `windows` that the legend states.
fn stated_windows(figure: Node) -> (u64, String) {
    let notes = texts(all(figure, "legend")[0]).join(" ");
    let sentence = notes.split("Windows are ").nth(1).unwrap().split('.').next().unwrap();
    let length = |words: &str| {
        let (digits, unit) = words.split_once(' ').unwrap();
        digits.replace(',', "").parse::<u64>().unwrap()
            * if unit.starts_with("kb") { 1000 } else { 1 }
    };
    let size = length(sentence);
    let step = sentence.split_once("one every ").map_or(size, |(_, words)| length(words));
    (size, format!("--size {size} --step {step}"))
}

/// Each whole window that is at least half counted must be a corner of the curve.
fn assert_curve(track: Node, axis: &Axis, windows: &[Row], size: u64, value: impl Fn(&Row) -> f64) {
    let scale = axis.scale(track);
    let corners = ["curve", "above", "below"].map(|class| shapes(track, class).concat()).concat();
    let corners: Vec<_> = corners.iter().map(|&it| (axis.coordinate(it), scale(it))).collect();
    let per_point = (scale((0.0, 0.0)) - scale((0.0, 1.0)))
        .abs()
        .max((scale((0.0, 0.0)) - scale((1.0, 0.0))).abs());
    let is_drawn = |row: &&Row| {
        field(row, "length") == size as f64
            && 2.0 * (field(row, "gc_count") + field(row, "at_count")) >= size as f64
    };
    let drawn: Vec<_> = windows.iter().filter(is_drawn).collect();
    assert!(drawn.len() >= 10);
    for window in &drawn {
        let middle = field(window, "start") + size as f64 / 2.0;
        let is_corner = |&(at, found): &(f64, f64)| {
            (at - middle).abs() <= 0.1 * axis.bases_per_point
                && (found - value(window)).abs() <= TOLERANCE * per_point
        };
        assert!(corners.iter().any(is_corner), "no corner for {window:?}");
    }
    assert!(shapes(track, "curve").concat().len() <= drawn.len(), "a line has other corners");
}

fn assert_curves(folder: &Folder, figure: Node, line: Node, axis: &Axis, input: &str) {
    let (size, grid) = stated_windows(figure);
    let gc = table(folder, &format!("windows {input} {grid}"));
    assert_curve(all(line, "gc")[0], axis, &gc, size, |row| 100.0 * field(row, "gc_fraction"));
    let skew = table(folder, &format!("windows {input} {grid} --metric skew"));
    assert_curve(all(line, "skew")[0], axis, &skew, size, |row| field(row, "skew"));
}

#[test]
fn a_circle_has_the_domains_the_windows_and_the_extremes_of_the_tables() {
    for seed in 0..4 {
        let mut rng = SmallRng::seed_from_u64(seed);
        let length = rng.random_range(40_000..900_000);
        let folder = Folder::with(&[("a.fa", record("a", length, &mut rng).as_bytes())]);
        let options = ["", " --penalty 80 --contrast 10%", " --background 35%", ""][seed as usize];
        let window = if seed == 3 { " --window 7001" } else { "" };
        let svg = folder.run(&format!("plot a.fa{options}{window}")).ok();
        let document = Document::parse(&svg).unwrap();
        let figure = document.root();
        let range = 0..length as u64;
        let axis = Axis::of(figure, 0, range.clone());
        let domains = table(&folder, &format!("domains a.fa{options}"));
        assert!(assert_domains(figure, &axis, &domains.iter().collect::<Vec<_>>(), &range) > 1);
        assert_curves(&folder, figure, figure, &axis, "a.fa");

        let step = stated_windows(figure).1.rsplit(' ').next().unwrap().to_owned();
        let totals =
            table(&folder, &format!("windows a.fa --metric cumulative-skew --size {step}"));
        for (class, sign) in [("minimum", 1.0), ("maximum", -1.0)] {
            let extreme =
                totals.iter().min_by_key(|row| (sign * field(row, "cumulative_skew")) as i64);
            let dot = all(figure, class)[0];
            let at = axis.coordinate((number(dot, "cx"), number(dot, "cy")));
            assert!(
                (at - field(extreme.unwrap(), "end")).abs() < axis.bases_per_point,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn lines_share_a_scale_and_regions_keep_the_domains_of_the_whole_input() {
    for seed in 0..4 {
        let mut rng = SmallRng::seed_from_u64(seed);
        // A later record is longer, so the windows are chosen after the first has been counted.
        let lengths = [rng.random_range(50_000..90_000), rng.random_range(90_000..700_000)];
        let fasta = record("a", lengths[0], &mut rng) + &record("b", lengths[1], &mut rng);
        let folder = Folder::with(&[("in.fa", fasta.as_bytes())]);
        let domains = table(&folder, "domains in.fa");
        let start = rng.random_range(1..9999);
        for (regions, ranges) in [
            (String::new(), lengths.map(|length| 0..length as u64)),
            (
                format!(" --region b:{}-80000 --region a:7-30000", start + 1),
                [6..30_000, start..80_000],
            ),
        ] {
            let tracks = "--layout linear --tracks domains,gc,skew";
            let svg = folder.run(&format!("plot in.fa {tracks}{regions}")).ok();
            let document = Document::parse(&svg).unwrap();
            let lines = all(document.root(), "line");
            assert_eq!(lines.len(), 2);
            let mut scales = Vec::new();
            for ((line, range), name) in lines.into_iter().zip(&ranges).zip(["a", "b"]) {
                let axis_range = if regions.is_empty() { &ranges[1] } else { range };
                let axis = Axis::of(line, 0, axis_range.clone());
                let own: Vec<_> = domains.iter().filter(|row| row["chrom"] == name).collect();
                assert_domains(line, &axis, &own, range);
                let part = format!("in.fa --region {name}:{}-{}", range.start + 1, range.end);
                assert_curves(&folder, document.root(), line, &axis, &part);
                scales.push(axis.bases_per_point);
            }
            assert!((scales[0] / scales[1] - 1.0).abs() < 0.001, "seed {seed}");
        }
    }
}

#[test]
fn each_file_has_its_own_line_and_its_own_domains() {
    let mut rng = SmallRng::seed_from_u64(1);
    let files =
        [record("chr", 60_000, &mut rng), record("chr", 80_000, &mut rng).replace('W', "S")];
    let folder = Folder::with(&[("a.fa", files[0].as_bytes()), ("b.fa", files[1].as_bytes())]);
    let ran = folder.run("plot --per-file a.fa b.fa --tracks domains,gc,skew");
    assert_eq!(ran.warnings(), 0);
    let svg = ran.ok();
    let document = Document::parse(&svg).unwrap();
    for (line, file) in all(document.root(), "line").into_iter().zip(["a.fa", "b.fa"]) {
        assert_eq!(texts(line)[0], file);
        let axis = Axis::of(line, 0, 0..80_000);
        let domains = table(&folder, &format!("domains {file}"));
        assert!(assert_domains(line, &axis, &domains.iter().collect::<Vec<_>>(), &(0..80_000)) > 1);
        let (size, grid) = stated_windows(document.root());
        let windows = table(&folder, &format!("windows {file} {grid}"));
        assert_curve(all(line, "gc")[0], &axis, &windows, size, |row| {
            100.0 * field(row, "gc_fraction")
        });
    }
}

#[test]
fn genes_are_arrows_on_their_strands_in_every_format() {
    let bases = "ACGT".repeat(2500);
    let genes = [("one", 101, 1900, '+'), ("two", 2501, 4000, '-'), ("three", 6001, 9000, '+')];
    let [mut gff, mut gtf, mut features] = [const { String::new() }; 3];
    for (name, first, last, strand) in genes {
        writeln!(gff, "a\t.\tgene\t{first}\t{last}\t.\t{strand}\t.\tID={name}").unwrap();
        writeln!(gtf, "a . exon {first} {last} . {strand} . gene_id \"{name}\";").unwrap();
        let range = format!("{first}..{last}");
        let location = if strand == '-' { format!("complement({range})") } else { range };
        writeln!(features, "     CDS             {location}\n{:21}/gene=\"{name}\"", "").unwrap();
    }
    let genbank = format!("LOCUS       a 10000 bp\nFEATURES\n{features}ORIGIN\n1 {bases}\n//\n");
    let fasta = format!(">a\n{bases}\n");
    let files = [("a.fa", &fasta), ("a.gff3", &gff), ("a.gtf", &gtf), ("a.gbk", &genbank)];
    let folder = Folder::with(&files.map(|(name, text)| (name, text.as_bytes())));
    for input in ["a.gbk", "a.fa --annotation a.gff3", "a.fa --annotation a.gtf"] {
        for layout in ["linear", "circular"] {
            let svg = folder.run(&format!("plot {input} --layout {layout}")).ok();
            let document = Document::parse(&svg).unwrap();
            let track = all(document.root(), "genes")[0];
            let axis = Axis::of(document.root(), 0, 0..10_000);
            let forward = shapes(track, "forward gene");
            let reverse = shapes(track, "reverse gene");
            assert_ranges(&axis, &forward, &[100.0..1900.0, 6000.0..9000.0], input);
            assert_ranges(&axis, &reverse, std::slice::from_ref(&(2500.0..4000.0)), input);
            // An outline starts at the arrow's tail.
            assert!((axis.coordinate(forward[0][0]) - 6000.0).abs() < 20.0);
            assert!((axis.coordinate(reverse[0][0]) - 4000.0).abs() < 20.0);
            assert!(axis.height(forward[0][0]) > axis.height(reverse[0][0]));
            assert!(genes.iter().all(|gene| texts(track).contains(&gene.0)), "{input}");
        }
    }

    // The genes of one file do not pass to a record of the same name in the next.
    let svg = folder.run("plot --per-file a.gbk a.fa").ok();
    let document = Document::parse(&svg).unwrap();
    let counts = all(document.root(), "line").into_iter().map(|it| all(it, "forward gene").len());
    assert!(counts.eq([2, 0]));
}

#[test]
fn a_gene_across_the_origin_is_drawn_at_both_ends() {
    let location = "complement(join(9001..10000,1..500))";
    let features = format!("     gene            {location}\n{:21}/gene=\"x\"\n", "");
    let bases = "ACGT".repeat(2500);
    let genbank =
        format!("LOCUS       a 10000 bp circular\nFEATURES\n{features}ORIGIN\n1 {bases}\n//\n");
    let svg = Folder::with(&[("a.gbk", genbank.as_bytes())]).run("plot a.gbk").ok();
    let document = Document::parse(&svg).unwrap();
    let arrows = shapes(document.root(), "reverse gene");
    assert_ranges(
        &Axis::of(document.root(), 0, 0..10_000),
        &arrows,
        &[9000.0..1e4, 0.0..500.0],
        "x",
    );
}

#[test]
fn real_genes_are_those_of_the_table_or_else_their_density() {
    let folder = Folder::with(&[]);
    let input = test_data("ecoli-slice.gbk.gz");
    let region = "--region NC_000913.2:140001-160000";
    let svg = folder.run(&format!("plot {input} {region}")).ok();
    let document = Document::parse(&svg).unwrap();
    let mut names = texts(all(document.root(), "genes")[0]);
    names.retain(|name| *name != "Genes");
    let row = table(&folder, &format!("measure {input} {region} --genes")).remove(0);
    let mut expected: Vec<_> = row["genes"].split(';').collect();
    expected.sort();
    names.sort();
    assert_eq!(names, expected);

    // Short genes cover 25% of the first half of the forward strand, or 99% of it.
    let gene =
        |n: u64| format!("a\t.\tgene\t{}\t{}\t.\t+\t.\tID=g{n}\n", 100 * n + 1, 100 * n + 25);
    folder.write("a.gff3", (0..5000).map(gene).collect::<String>().as_bytes());
    folder.write("a.fa", format!(">a\n{}\n", "ACGT".repeat(250_000)).as_bytes());
    folder.write(
        "full.gff3",
        (0..5000).map(gene).collect::<String>().replace("25\t.", "99\t.").as_bytes(),
    );
    let heights = ["a.gff3", "full.gff3"].map(|genes| {
        let svg = folder.run(&format!("plot a.fa --layout linear --annotation {genes}")).ok();
        let document = Document::parse(&svg).unwrap();
        let axis = Axis::of(document.root(), 0, 0..1_000_000);
        let outline = shapes(document.root(), "forward density").remove(0);
        let base = outline[outline.len() - 1].1;
        let raised: Vec<_> = outline.iter().copied().filter(|point| point.1 < base).collect();
        assert_ranges(&axis, &[raised], std::slice::from_ref(&(0.0..5e5)), genes);
        base - outline[4].1
    });
    assert!((heights[0] / heights[1] - 25.0 / 99.0).abs() < 0.01, "{heights:?}");
}

#[test]
fn short_intervals_stay_visible_and_hide_no_long_one() {
    let fasta = format!(">a\n{}\n", "ACGT".repeat(250_000));
    let few = "a\t500000\t500001\na\t100000\t200000\na\t700000\t700000\n";
    let many: String = (0..2000).map(|n| format!("a\t{}\t{}\n", 500 * n, 500 * n + 5)).collect();
    let files = [("a.fa", &*fasta), ("few.bed", few), ("many.bed", &(many + few))];
    let folder = Folder::with(&files.map(|(name, text)| (name, text.as_bytes())));
    let svg = folder.run("plot a.fa --layout linear --show few.bed --show many.bed").ok();
    let document = Document::parse(&svg).unwrap();
    let axis = Axis::of(document.root(), 0, 0..1_000_000);
    let [few, many] = [0, 1].map(|index| shapes(all(document.root(), "shown")[index], "intervals"));
    assert_ranges(&axis, &few, &[1e5..2e5, 5e5..5e5, 7e5..7e5], "few");
    assert!(few.iter().all(|shape| shape[1].0 - shape[0].0 > 0.38));
    let height = |shape: &Vec<Point>| shape[0].1 - shape[2].1;
    let tallest = many.iter().max_by(|a, b| height(a).total_cmp(&height(b))).unwrap();
    let extent = axis.extent(tallest);
    assert!((extent.start - 1e5).abs() < 2000.0 && (extent.end - 2e5).abs() < 2000.0);
    assert!((height(&many[0]) / height(tallest) - 0.15).abs() < 0.01);
}

#[test]
fn a_curve_of_many_windows_keeps_its_peaks() {
    let mut bases = "ACGT".repeat(250_000);
    bases.replace_range(300_000..300_008, "GGGGGGGG");
    bases.replace_range(800_000..800_008, "AAAAAAAA");
    let folder = Folder::with(&[("a.fa", format!(">a\n{bases}\n").as_bytes())]);
    // Half of these windows have no skew, and each must not begin a curve of its own.
    assert!(folder.run("plot a.fa --window 1").ok().len() < 1_000_000);
    let svg = folder.run("plot a.fa --layout linear --window 8").ok();
    assert!(svg.len() < 100_000);
    let document = Document::parse(&svg).unwrap();
    let axis = Axis::of(document.root(), 0, 0..1_000_000);
    let scale = axis.scale(all(document.root(), "gc")[0]);
    let read = |point| ((axis.coordinate(point) / 1000.0).round(), scale(point).round().abs());
    let corners = shapes(document.root(), "curve").concat().into_iter().map(read);
    assert_eq!(
        corners.filter(|it| it.1 != 50.0).collect::<Vec<_>>(),
        [(300.0, 100.0), (800.0, 0.0)]
    );
}

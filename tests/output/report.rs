//! What `--report` writes. How it behaves in a browser is tested in tests/browser.

use std::fmt::Write;

use assert_cmd::cargo::cargo_bin_cmd;

use crate::common::Folder;

const SLICE: &str = "test-data/chrX-slice.fa.gz";

/// The page of a run, which is written to standard output so that the command never varies.
fn report(arguments: &str, input: impl Into<Vec<u8>>) -> String {
    let mut command = cargo_bin_cmd!("gcsweep");
    command.args(arguments.split(' ')).args(["-o", "/dev/null", "--report", "-"]);
    let run = command.write_stdin(input).assert().success();
    let page = String::from_utf8(run.get_output().stdout.clone()).unwrap();
    assert!(page.ends_with("</html>"), "{arguments}: the page is cut short");
    let body = content(&page);
    assert!(!body.contains("NaN") && !body.contains("inf "), "{arguments}: a scale is broken");
    page
}

/// The rows of the same run as a table, each split into its fields.
fn table(arguments: &str) -> Vec<Vec<String>> {
    let mut command = cargo_bin_cmd!("gcsweep");
    let run = command.args(arguments.split(' ')).args(["-f", "tsv"]).assert().success();
    let text = str::from_utf8(&run.get_output().stdout).unwrap();
    text.lines().skip(1).map(|line| line.split('\t').map(String::from).collect()).collect()
}

/// Each piece of `text` that follows `before`, up to `after`.
fn between<'a>(text: &'a str, before: &str, after: &str) -> Vec<&'a str> {
    text.split(before).skip(1).map(|rest| rest.split_once(after).unwrap().0).collect()
}

/// The page without its script and its styles.
fn content(page: &str) -> String {
    let body = between(page, "<body>", "<script>")[0];
    body.split("<style>").map(|part| part.rsplit("</style>").next().unwrap()).collect()
}

fn loci(page: &str) -> Vec<&str> {
    between(page, "Copy</button><bdi>", "<")
}

fn headlines(page: &str) -> Vec<&str> {
    between(page, r#"<dd class="value">"#, "<")
}

fn paths<'a>(page: &'a str, class: &str) -> Vec<&'a str> {
    between(page, &format!(r#"<path class="{class}" d=""#), "\"")
}

#[test]
fn every_command_lists_its_top_regions_in_order() {
    type Merit = fn(&[String]) -> f64;
    let gc: Merit = |row| row[6].parse().unwrap();
    let length: Merit = |row| row[3].parse().unwrap();
    for (arguments, merit) in [
        ("longest test-data/reads.fq.gz", length),
        ("regions --max-gc 0.4 -l 20 test-data/contigs.fa", length),
        ("regions --exact-gc 1/2 --max-gap 5 -l 50 test-data/reads.fq.gz", length),
        ("cores test-data/chrX-slice.fa.gz", length),
        ("densest -l 50 test-data/reads.fq.gz", gc),
        ("densest -l 50 --lowest test-data/contigs.fa", |row| -row[6].parse::<f64>().unwrap()),
        ("measure test-data/reads.fq.gz", gc),
        ("regions --min-gc 0.4 --max-gc 0.5 -l 50 test-data/contigs.fa", length),
        ("islands test-data/chrX-slice.fa.gz", length),
        ("windows --size 1 --step 77 --metric skew test-data/lambda.fa.gz", |row| {
            row[8].parse().unwrap()
        }),
        ("windows --size 2 --step 77 test-data/lambda.fa.gz", gc),
    ] {
        let page = report(arguments, "");
        let mut rows = table(arguments);
        assert!(!rows.is_empty(), "{arguments}");
        assert_eq!(headlines(&page)[0].replace(',', ""), rows.len().to_string(), "{arguments}");
        assert_eq!(page.contains("Only the top 500 of"), rows.len() > 500, "{arguments}");

        let section = between(&page, r#"id="distribution""#, "</section>")[0];
        let count = |bar: &str| between(bar, ": ", " ")[0].replace(',', "").parse::<usize>();
        let bars = between(section, "<title>", "<");
        let bases =
            |row: &Vec<String>| row[4..6].iter().map(|it| it.parse::<usize>().unwrap()).sum();
        let weight = |row| if arguments.starts_with("measure") { bases(row) } else { 1 };
        assert_eq!(
            bars.into_iter().map(count).sum::<Result<usize, _>>(),
            Ok(rows.iter().map(weight).sum())
        );

        rows.sort_by(|a, b| merit(b).total_cmp(&merit(a)));
        let top: Vec<_> = rows.iter().take(500).map(|row| row[7].as_str()).collect();
        assert_eq!(loci(&page), top, "{arguments}");
    }
}

#[test]
fn only_a_threshold_has_a_line_and_a_chance_length() {
    // ln 10,000 / KL(0.6 ‖ 0.5) = 457.4
    let input = format!(">a\n{}{}\n", "GC".repeat(2500), "AT".repeat(2500));
    let page = report("regions", &*input);
    assert_eq!(headlines(&page), ["1", "8,333", "10,000", "50.00%"]);
    assert!(page.contains(">chance length 457<") && page.contains("a yardstick, not a p-value"));
    assert_eq!(paths(&page, "threshold").len(), 2);
    assert!(report("regions --min-gc 0.4", &*input).contains("There is no chance length"));
    for arguments in ["densest -l 10", "windows"] {
        let page = report(arguments, &*input);
        assert!(paths(&page, "threshold").is_empty() && !page.contains("chance"), "{arguments}");
    }
}

#[test]
fn a_gap_breaks_the_line_and_leaves_the_scale_alone() {
    // The axis runs from x = 48 to 1080, so the quarters end at 306, 564 and 822.
    let input = format!(">a\n{}{}{}\n", "GA".repeat(500), "N".repeat(2000), "GC".repeat(500));
    let page = report("regions", input);
    assert_eq!(paths(&page, "gap"), ["M306 8v172h516V8"]);
    let lines: Vec<_> = paths(&page, "line")[0].split('M').skip(1).collect();
    assert_eq!(lines.len(), 2);
    assert!(lines[0].starts_with("48 ") && lines[0].ends_with("H306"));
    assert!(lines[1].starts_with("822 8L") && lines[1].ends_with("H1080"));
    assert_eq!(paths(&page, "region"), ["M822 204v-18h258V204"]);
    assert!(page.contains(">50%<") && !page.contains(">40%<"));
}

#[test]
fn the_title_names_the_inputs_or_what_is_given() {
    let title = |arguments: &str| {
        let page = report(arguments, "");
        between(&page, "<title>", "<")[0].split_once(" · ").unwrap().0.to_owned()
    };
    assert_eq!(title(&format!("cores {SLICE} -")), "chrX-slice.fa.gz, standard input");
    assert_eq!(title("cores --title <b>HG002"), "&#60;b&#62;HG002");
}

#[test]
fn a_range_has_two_lines() {
    let page = report("regions --min-gc 0.4 --max-gc 0.6 -l 2", ">a\nGA\n");
    assert!(
        paths(&page, "threshold").len() == 2
            && page.contains("40% to 60%")
            && !page.contains("chance")
    );
}

#[test]
fn the_least_and_greatest_cumulative_skew_are_marked() {
    let input = format!(">a\n{}{}{}\n", "G".repeat(100), "C".repeat(250), "G".repeat(50));
    let page = report("windows --metric cumulative-skew --size 10", input);
    assert!(page.contains("minimum −150 at 350 · maximum 100 at 100"));
    // The axis runs from x = 48 to 1080.
    assert_eq!(between(&page, r#"<circle class="turn" cx=""#, "\""), ["951", "306"]);
}

#[test]
fn measure_plots_each_record_by_length_and_gc() {
    let input = format!(">long\n{}\n>x\nGGGA\n>y\nCCTC\n>gap\nNN\n", "GAAA".repeat(1000));
    let page = report("measure", input);
    let section = between(&page, r#"id="records""#, "</section>")[0];
    let described = ["long: 4,000 bases, GC 25.00%", "x: 4 bases, GC 75.00%; 1 other like it"];
    assert_eq!(between(section, "<title>", "<"), described);
    let places = |axis| {
        between(section, axis, "\"").iter().map(|at| at.parse().unwrap()).collect::<Vec<f64>>()
    };
    let x = places("cx=\"");
    let y = places("cy=\"");
    assert!(x[0] > x[1] && y[0] > y[1], "{x:?} {y:?}");
}

#[test]
fn a_scrap_of_a_window_comes_last() {
    assert_eq!(loci(&report("windows --size 4", ">a\nATATGCATG\n")), ["a:5-8", "a:1-4", "a:9-9"]);
}

#[test]
fn parts_are_drawn_in_their_records_coordinates() {
    let page = report(&format!("cores {SLICE} --region X:300001-310000 --region X:1-500"), "");
    assert_eq!(between(&page, "<figcaption><bdi>", "<"), ["X:1-500", "X:300001-310000"]);
    assert!(page.contains(">305 kb<"));
}

#[test]
fn bitstreams_are_not_described_as_dna() {
    let page = report("longest --input-format bits --min-density 0.7", "010110101100");
    assert_eq!(loci(&page), ["stdin:4-10"]);
    let body = content(&page);
    assert!(body.contains("12 bits") && !body.contains("GC") && !body.contains("base"));
}

#[test]
fn inputs_with_nothing_to_show_say_so() {
    for command in [
        "longest",
        "regions",
        "cores",
        "densest -l 1",
        "windows",
        "windows --metric cumulative-skew",
        "measure",
        "islands",
        "seqtk-gc",
    ] {
        for (input, message) in [
            ("", "There is nothing to draw"),
            (">a\n", "There is nothing to draw"),
            (">a\n>b\nN\n", "Not drawn: 1 empty record."),
        ] {
            let page = report(command, input);
            assert!(page.contains(message) && page.contains("There are none to list"), "{command}");
        }
    }
}

#[test]
fn extreme_thresholds_and_compositions_have_a_scale() {
    for option in ["--min-gc 0", "--min-gc 1", "--max-gc 0", "--max-gc 1", "--exact-gc 1"] {
        for bases in ["G", "A", "GGGA"] {
            let page = report(&format!("longest {option}"), format!(">a\n{bases}\n"));
            assert!(paths(&page, "line")[0].starts_with("M48 "), "{option} on {bases}");
        }
    }
}

#[test]
fn the_longest_records_are_drawn_and_the_rest_counted() {
    let input: String = (1..=100).map(|n| format!(">s{n}\n{}\n", "G".repeat(n))).collect();
    let page = report("regions", input);
    let expected: Vec<_> = (51..=100).rev().map(|n| format!("s{n}")).collect();
    assert_eq!(between(&page, "<figcaption><bdi>", "<"), expected);
    // 1 + ... + 50 of 1 + ... + 100 bases
    assert!(page.contains("Only the 50 longest of 100 records") && page.contains("hold 25.25%"));
    assert!(page.contains("98% to 100%: 5,050 bases"));
}

#[test]
fn a_plot_is_as_wide_as_its_record_is_long() {
    let record = |length: &usize| format!(">s{length}\n{}\n", "GA".repeat(length / 2));
    let widths = |lengths: &[usize]| {
        let page = report("regions", lengths.iter().map(record).collect::<String>());
        let ends = between(&page, "--width: ", "\"").into_iter();
        ends.map(|width| width.parse::<u32>().unwrap() - 72).collect::<Vec<_>>()
    };
    assert_eq!(widths(&[40_000, 10_000, 20_000, 100]), [1032, 258, 516, 148]);
    assert_eq!(widths(&[1000, 1002, 1004, 1006, 1008, 504]), [472, 473, 474, 475, 476, 238]);
}

#[test]
fn the_view_gets_the_room_that_is_left_and_says_what_it_lacks() {
    // Every character of these names and products takes five or six bytes in the page.
    let odd = "<".repeat(95);
    let mut genes = String::new();
    let mut input = String::new();
    for record in 0..3000 {
        writeln!(input, ">{record}{odd}\n{}", "GGGCCCAAATTTAAATTTAA".repeat(30)).unwrap();
        for _ in 0..12 {
            writeln!(genes, "{record}{odd}\t.\tgene\t1\t240\t.\t+\t.\tName={odd};product={odd}")
                .unwrap();
        }
    }
    let folder = Folder::with(&[("in.fa", input.as_bytes()), ("genes.gff3", genes.as_bytes())]);
    let page = folder.run("cores -l 3 in.fa --annotation genes.gff3 -o /dev/null --report -").ok();
    assert!((4_800_000..5_000_000).contains(&page.len()), "{} bytes", page.len());
    let limits = between(&page, r#""limits":["#, "]")[0];
    for words in ["longest of 3,000 records", "no room for the products", " genes.", " cores."] {
        assert!(limits.contains(words), "{words}: {limits}");
    }
    assert!(!between(&page, "const VIEW_DATA = ", "\n")[0].contains('<'));
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let page = |threads| report(&format!("regions {threads} {SLICE} test-data/reads.fq.gz"), "");
    let first = page("-t 1");
    assert!(first == page("-t3") && first == page("--threads=8"));
    assert!(first.contains(&format!(">gcsweep regions {SLICE} test-data/reads.fq.gz -o")));
}

#[test]
fn the_busiest_page_stays_under_five_megabytes() {
    // Every other cell of each profile is a gap, the others are partly gaps, and each character of
    // a name needs an entity.
    let bases = format!("{}{}", "GCGCGCGCAN".repeat(20), "N".repeat(200)).repeat(875);
    let mut input = format!(">{}\n{bases}\n", "<".repeat((1 << 20) - 2));
    for number in 0..55 {
        writeln!(input, ">{number}{}\n{bases}", "&".repeat(97)).unwrap();
    }
    let page = report("regions -l 9", input);
    assert_eq!(paths(&page, "gap")[0].matches('M').count(), 1750);
    assert!(page.contains("Name cut") && !page.contains("<<"));
    assert!(page.len() < 5_000_000, "{} bytes", page.len());
}

#[test]
fn each_command_is_described_in_its_own_words() {
    let input = format!(">a\n{}{}\n>b\nGGAT\n", "AT".repeat(300), "GC".repeat(100));
    let labels = |page: &str| between(page, "<dt>", "<").join("; ");

    let page = report("cores", &*input);
    assert_eq!(labels(&page), "cores; longest, in bases; bases scanned; GC overall");
    for words in ["</i>Cores</li>", "core lengths", "longest core", "cores ranked by length"] {
        assert!(page.contains(words), "{words}");
    }
    let text = content(&page);
    assert!(!text.contains("Region") && !text.contains(" region"));

    let page = report("densest -l 4 --lowest", &*input);
    assert_eq!(labels(&page), "regions; lowest GC; bases scanned; GC overall");
    assert_eq!(headlines(&page)[..2], ["2", "0.00%"]);
    assert!(page.contains("region of lowest GC") && page.contains("GC from 0.00% to 50.00%"));

    let page = report("measure", &*input);
    assert_eq!(labels(&page), "records; highest GC; bases scanned; GC overall");
    assert!(page.contains("GC from 25.00% to 50.00%") && page.contains("<bdi>b:1-4</bdi></dd>"));
    assert!(page.contains("records ranked by GC") && !page.contains("covering"));
    assert!(!content(&report("measure --min-gc 1", &*input)).contains("found"));
}

/// The text of each cell of each row of the table, without the rank and the locus.
fn cells(page: &str) -> Vec<Vec<&str>> {
    let rows = between(page, "</bdi></td>", "</tr>");
    rows.into_iter().map(|row| between(row, "\">", "<")).collect()
}

#[test]
fn a_length_includes_ambiguous_bases_as_in_the_tables() {
    let input =
        format!(">a\n{0}{1}{0}\n>b\n{2}\n", "G".repeat(200), "N".repeat(900), "G".repeat(500));
    let page = report("regions --max-gap 1k", input);
    assert_eq!(cells(&page), [["1,300", "100.00%", "900"], ["500", "100.00%", "0"]]);
    assert_eq!(headlines(&page)[1], "1,300");
    assert!(page.contains("1,000 to 1,499 bases: 1 region"));
}

#[test]
fn rich_and_poor_domains_come_before_typical_ones() {
    let stretch = |gc: usize, repeats| ("G".repeat(gc) + &"A".repeat(100 - gc)).repeat(repeats);
    let input =
        format!(">a\n{}\n>b\n{}\n>c\n{}\n", stretch(50, 3000), stretch(54, 2000), stretch(40, 20));
    let page = report("domains", input);
    let ranked: Vec<_> = cells(&page).iter().map(|row| row[2..].join(" ")).collect();
    assert_eq!(ranked, ["-8.94 poor", "35.78 typical", "0.00 typical"]);
}

#[test]
fn the_peaks_are_explained_only_if_every_class_is_drawn() {
    let input = format!(">a\n{}{}\n", "GCAT".repeat(5000), "GAAT".repeat(1000));
    assert!(report("domains", input.clone()).contains("has one peak"));
    let page = report("domains --class rich,poor", input);
    assert!(page.contains("The height of a bar") && !page.contains("has one peak"));
}

#[test]
fn short_records_neither_hide_a_second_peak_nor_lead_the_table() {
    let mut input: String = (0..600).map(|n| format!(">short{n}\nGGGGGGGAAA\n")).collect();
    writeln!(input, ">host\n{}\n>foreign\n{}", "GGAAA".repeat(20_000), "GA".repeat(10_000))
        .unwrap();
    let page = report("measure", input);
    let bars = between(between(&page, r#"id="distribution""#, "</section>")[0], "<title>", "<");
    assert_eq!(
        bars,
        ["40% to 42%: 100,000 bases", "50% to 52%: 20,000 bases", "70% to 72%: 6,000 bases"]
    );
    // The second bar has a fifth of the first one's bases, and the square root of that as height.
    let heights =
        between(between(&page, r#"id="distribution""#, "</section>")[0], "height=\"", "\"");
    assert_eq!(heights[..2], ["146", "65.3"]);
    assert_eq!(loci(&page)[..3], ["foreign:1-20000", "host:1-100000", "short0:1-10"]);
}

#[test]
fn cumulative_skew_lists_the_extremes_of_each_record_with_the_longest_first() {
    let plasmid = "C".repeat(3000);
    let chromosome = ["GGCA", "CCGA", "GGCA"].map(|unit| unit.repeat(500));
    let input = format!(
        ">plasmid\n{plasmid}\n>chr\n{}{1}{1}{2}\n",
        chromosome[0], chromosome[1], chromosome[2]
    );
    let page = report("windows --metric cumulative-skew", input);
    assert_eq!(
        loci(&page),
        ["chr:5001-6000", "chr:1001-2000", "plasmid:2001-3000", "plasmid:1-1000"]
    );
    let extremes: Vec<_> = cells(&page).iter().map(|row| row[2..].join(" ")).collect();
    assert_eq!(extremes, ["-500 minimum", "500 maximum", "-3000 minimum", "-1000 maximum"]);
    assert!(!page.contains("Only the top"));
    let section = between(&page, r#"id="distribution""#, "</section>")[0];
    let count = |bar| between(bar, ": ", " ")[0].parse::<usize>().unwrap();
    assert_eq!(between(section, "<title>", "<").into_iter().map(count).sum::<usize>(), 11);
}

//! What `plot` makes of unusual inputs and options, and how it writes its file.

use std::fs;

use roxmltree::Document;

use super::reading::{all, texts};
use crate::common::{Folder, pipe, test_data};

/// All the text of a figure, which must be well-formed and have no broken number.
fn words(svg: &str) -> String {
    assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    texts(Document::parse(svg).unwrap().root()).join(" ")
}

fn line_count(svg: &str) -> usize {
    all(Document::parse(svg).unwrap().root(), "line").len()
}

fn records(lengths: impl IntoIterator<Item = usize>) -> String {
    let record = |(index, length)| format!(">s{index}\n{}\n", "GCATT".repeat(length / 5));
    lengths.into_iter().enumerate().map(record).collect()
}

#[test]
fn inputs_with_little_to_draw_give_a_figure_or_an_error() {
    for input in ["", ">a\n", ">a\n>b\n"] {
        pipe("plot", input.as_bytes()).ends(1, &["standard input: there are no bases to draw"]);
    }
    for options in ["", " --layout linear --tracks skew,gc,domains", " --window 1M", " --window 1"]
    {
        for (input, expected) in [
            (">a\nNNNNNNNNNN\n", "Gap"),
            (">a\nG\n", "1 base"),
            (">a\nA\n>empty\n", "0.0% GC"),
            (">a\nGNNNNNNNNNNNNNNNNNNNNNA\n>b\nN\n", "50.0% GC"),
        ] {
            let text = words(&pipe(&format!("plot{options}"), input.as_bytes()).ok());
            assert!(text.contains(expected), "{input}{options}: {text}");
        }
    }
}

#[test]
fn the_layout_follows_the_input() {
    for (lengths, options, lines) in [
        (&[1000, 500, 500][..], "", 0),
        (&[1000, 505, 500], "", 3),
        (&[1000, 505, 500], " --region s1", 0),
        (&[1000], " --region s0:2-1000", 1),
        (&[1000], " --per-file", 1),
        (&[500, 500, 500], " --layout circular", 0),
        (&[19_999_995], "", 0),
        (&[20_000_000], "", 1),
    ] {
        let svg = pipe(&format!("plot{options}"), records(lengths.to_vec()).as_bytes()).ok();
        assert_eq!(line_count(&svg), lines, "{lengths:?}{options}");
        assert_eq!(svg.contains(r#"class="skew""#), lines == 0);
    }
}

#[test]
fn a_figure_says_what_it_leaves_out() {
    let draft = records((1..=3000).map(|n| 5 * n));
    let svg = pipe("plot", draft.as_bytes()).ok();
    assert_eq!(line_count(&svg), 20);
    // 2,981 + ... + 3,000 of 1 + ... + 3,000
    assert!(
        words(&svg)
            .contains("Only the 20 longest of 3,000 records are drawn. The rest hold 98.67%")
    );
    assert!(
        words(&pipe("plot --layout circular", draft.as_bytes()).ok()).contains("the 1,000 longest")
    );

    let finished = records([vec![2_000_000], vec![20_000; 23], vec![500; 100]].concat());
    assert!(
        words(&pipe("plot --layout linear", finished.as_bytes()).ok())
            .contains("the 24 longest of 124")
    );

    let svg = pipe("plot --tracks domains,gc,skew", records([1000; 40]).as_bytes()).ok();
    assert_eq!(line_count(&svg), 15);

    let folder = Folder::with(&[]);
    (0..52).for_each(|n| folder.write(&format!("{n}.fa"), records([500, 50]).as_bytes()));
    let svg = folder.shell("gcsweep plot --per-file *.fa").ok();
    assert!(line_count(&svg) == 50 && words(&svg).contains("Only the first 50 of 52 files"));
    let svg = folder.run("plot --per-file 0.fa 1.fa --region s1").ok();
    assert!(words(&svg).contains("0.fa: s1") && words(&svg).contains("1.fa: s1"));
}

#[test]
fn a_bad_request_is_refused_and_writes_nothing() {
    let folder = Folder::with(&[
        ("a.fa", records([1000]).as_bytes()),
        ("long.fa", records([6_000_000]).as_bytes()),
        ("other.bed", b"chr1\t0\t10\n"),
        ("longer.bed", b"s0\t900\t1001\n"),
        ("fine.bed", b"s0\t0\t10\n"),
    ]);
    let before = folder.files();
    for (arguments, code, message) in [
        ("a.fa -o x.svg --region s0:900-1001", 1, "runs past the end of 's0', which has 1000"),
        ("a.fa -o x.svg --region chrs0", 1, "'chr' is the only difference"),
        ("a.fa -o x.svg --show other.bed", 1, "other.bed: line 1: no record is named 'chr1'"),
        ("a.fa -o x.svg --show longer.bed", 1, "for another assembly? If not, use --clip"),
        ("a.fa -o x.svg --tracks gc,cpg", 2, "genes, domains, gc, skew"),
        ("a.fa -o x.svg --tracks genes", 1, "there are no genes to draw"),
        ("a.fa -o x.svg --tracks gc,gc", 2, "names a track twice"),
        ("a.fa -o x.svg --tracks gc --annotation fine.bed", 2, "add genes to --tracks"),
        ("a.fa -o x.svg --per-file --layout circular", 2, "a line for each file"),
        ("a.fa -o x.svg --penalty 0", 2, "the penalty is 0"),
        ("a.fa -o x.svg --width 50", 1, "3 tracks do not fit in a circle 50 mm wide"),
        ("long.fa -o x.svg --window 1", 1, "--window 1 gives over 5,000,000 windows"),
        ("a.fa -o x.png --width 1000 --dpi 2400", 1, "over the limit of 100 million"),
        ("a.fa -o missing/x.svg", 1, "cannot write missing/x.svg"),
    ] {
        folder.run(&format!("plot {arguments}")).ends(code, &[message]);
    }
    for name in ["x.jpg", "x", "x.bed", "a.fa"] {
        folder.run(&format!("plot a.fa -o {name}")).ends(2, &[".svg, .png or .pdf"]);
    }
    folder.run("plot a.fa -o x.svg.gz").ends(2, &["leave out the .gz"]);
    for width in ["0", "-180", "1e9", "NaN", "inf", "7in"] {
        folder.run(&format!("plot a.fa -o x.png --width {width}")).ends(2, &["from 50 to 1000"]);
    }
    for dpi in ["0", "-300", "1000000"] {
        folder.run(&format!("plot a.fa -o x.png --dpi {dpi}")).ends(2, &["30..=2400"]);
    }
    assert_eq!(folder.files(), before);
}

#[test]
fn what_cannot_be_drawn_gets_a_warning() {
    let bed = b"s0\t900\t1001\nchr2\t0\t5\n";
    let folder = Folder::with(&[("a.fa", records([1000]).as_bytes()), ("a.bed", bed)]);
    folder.run("plot a.fa --show a.bed --clip").ends(0, &["Clipped 1 of 2", "Skipped 1 of 2"]);
    folder.run("plot a.fa --tracks genes,gc").ends(0, &["has no genes, so that track is left out"]);
    // No font has this character, which is reserved.
    folder.run("plot a.fa --title \u{378} -o a.png").ends(0, &["no font on this machine has"]);
}

#[test]
fn text_stays_text() {
    let names = ["<script>alert(1)</script>", "]]>&amp;\"'<!--", "大腸菌", "Ωμέγα-Штамм-שלום"];
    let fasta: String = names.iter().map(|name| format!(">{name}\nGCAT\n")).collect();
    let folder =
        Folder::with(&[("<i>.fa", fasta.as_bytes()), ("<b>.bed", "大腸菌\t0\t1\n".as_bytes())]);
    let svg = folder.run("plot <i>.fa --show <b>.bed").ok();
    let document = Document::parse(&svg).unwrap();
    let found = texts(document.root());
    assert!(
        names.iter().chain(&["<i>.fa", "<b>.bed"]).all(|name| found.contains(name)),
        "{found:?}"
    );
    let tags = ["svg", "title", "rect", "g", "path", "text"];
    assert!(
        document.descendants().all(|it| !it.is_element() || tags.contains(&it.tag_name().name()))
    );
    assert!(!svg.contains("href") && !svg.contains("var(") && !svg.contains("url("));

    let svg = folder.run("plot <i>.fa --title a\u{1b}[1m\u{ffff}&b").ok();
    assert!(words(&svg).contains("[1m\u{fffd}&b"));
    for name in ["x.png", "x.pdf"] {
        folder.run(&format!("plot <i>.fa --show <b>.bed -o {name}")).ok();
    }
}

#[test]
fn each_format_has_its_size_and_the_same_bytes_on_any_threads() {
    let folder = Folder::with(&[]);
    let inputs = [test_data("ecoli-slice.gbk.gz"), test_data("contigs.fa")].join(" ");
    let [svg, png, pdf] = ["x.svg", "x.PNG", "x.pdf"].map(|name| {
        // A PDF has three fonts, which its maker may write in any of six orders.
        let [one, others @ ..] = [1, 2, 3, 4, 5, 6].map(|threads| {
            folder.run(&format!("plot {inputs} --region NC_000913.2:1-9000 --region seq53 --width 127 --dpi 50 -t {threads} -o {name}")).ok();
            fs::read(folder.path(name)).unwrap()
        });
        assert!(others.iter().all(|other| *other == one), "{name}");
        one
    });
    let has = |bytes: &[u8], part: &[u8]| bytes.windows(part.len()).any(|window| window == part);
    assert!(has(&svg, br#"width="127mm""#));
    // Five inches are 250 pixels or 360 points, and 50 pixels to the inch are 1,969 to the metre.
    assert!(png.starts_with(b"\x89PNG") && png[16..20] == 250u32.to_be_bytes());
    assert!(has(&png, &[*b"pHYs", 1969u32.to_be_bytes()].concat()));
    assert!(
        pdf.starts_with(b"%PDF")
            && has(&pdf, b"/MediaBox [0 0 360")
            && has(&pdf, b"LiberationSans")
    );
}

#[test]
fn no_file_of_the_user_is_lost() {
    let fasta = records([1000]);
    let folder = Folder::with(&[
        ("a.fa", fasta.as_bytes()),
        ("genome.svg", fasta.as_bytes()),
        ("shown.svg", b"s0\t0\t10\n"),
        ("cut.fa", b">a\nGC\n>b\nG!"),
    ]);
    folder.run("plot a.fa -o genome.svg").ends(2, &["holds sequence"]);
    folder.run("plot a.fa --show shown.svg -o shown.svg").ends(2, &["is also an input"]);
    folder.shell("gcsweep plot a.fa >> a.fa").ends(2, &["is also an input"]);
    folder
        .shell("ln -s a.fa link.png; gcsweep plot - -o link.png < genome.svg")
        .ends(2, &["link.png"]);
    assert_eq!([folder.read("a.fa"), folder.read("genome.svg")], [&*fasta; 2]);

    folder.run("plot a.fa -o map.svg").ok();
    let earlier = (folder.read("map.svg"), folder.files());
    folder.run("plot cut.fa -o map.svg").ends(1, &["cut.fa"]);
    assert_eq!((folder.read("map.svg"), folder.files()), earlier);
    folder.shell("gcsweep plot a.fa -o /dev/full").ends(1, &["cannot write /dev/full"]);
    assert_eq!(folder.shell("gcsweep plot -q a.fa | head -c 5").ok(), "<?xml");
}

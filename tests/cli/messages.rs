//! What a user is told after a likely slip on the command line.

use crate::common::Folder;

fn folder() -> Folder {
    Folder::with(&[("a.fa", b">c1\nGGCCGGCCATATATATGGCC\n>chrM\nGGCC\n")])
}

#[test]
fn guessed_options_and_commands_point_to_ours() {
    for (arguments, advice, wrong_advice) in [
        ("cores --threshold 0.6", "--min-gc 60%", "--threads"),
        ("cores --gc 0.6", "--min-gc 60%", "similar"),
        ("regions --min-at 0.7", "--max-gc 30%", "--min-length"),
        ("measure --min_at=0.7", "--max-gc 30%", "similar"),
        ("islands --threshold 0.6", "--min-gc 60%", "--max-gc"),
        ("gc-skew a.fa", "gcsweep windows --metric skew", "similar"),
        ("windows --skew", "gcsweep windows --metric skew", "similar"),
        ("stats a.fa", "gcsweep measure", "strata"),
        ("core a.fa", "'cores'", "before the file"),
    ] {
        let ran = folder().run(arguments);
        ran.ends(2, &[advice]);
        assert!(!ran.stderr.contains(wrong_advice), "{ran:?}");
    }
}

#[test]
fn a_file_with_no_command_gets_commands_that_run() {
    let folder = folder();
    folder.shell("cp a.fa \"it's; my genome\"").ok();
    for file in ["a.fa", "\"it's; my genome\""] {
        let ran = folder.shell(&format!("gcsweep {file}"));
        ran.ends(2, &["a command comes before the file"]);
        let commands: Vec<_> =
            ran.stderr.lines().filter(|line| line.starts_with("    gcsweep ")).collect();
        assert_eq!(commands.len(), 3);
        commands.into_iter().for_each(|command| folder.shell(command).ends(0, &["2 records"]));
    }
}

#[test]
fn record_names_in_the_wrong_place_are_explained() {
    let folder = folder();
    folder.run("cores --circular chrM a.fa").ends(2, &["write --circular=chrM"]);
    folder.run("cores --region c1 chrM a.fa").ends(2, &["--region c1 --region chrM"]);
    folder.run("cores --circular a.fa").ok();
    folder.run("cores --circular b.fa").ends(1, &["b.fa: No such file"]);
}

#[test]
fn options_and_loci_share_one_grammar_for_lengths() {
    let folder = Folder::with(&[("a.fa", format!(">c\n{}\n", "G".repeat(1500)).as_bytes())]);
    for length in ["1000", "1,000", "1e3", "1E+03", "1k", "1kb", "1000bp", "0.001M", "1.0000k"] {
        let row = "c\t0\t1000\tGC=100.00%\t1000\t.\n";
        let densest = format!("densest a.fa -l {length} --max-length {length}");
        assert_eq!(folder.run(&densest).ok(), row, "{length}");
        assert_eq!(folder.run(&format!("longest a.fa --region c:1-{length}")).ok(), row);
    }
    for length in ["1.000", "1e-3", "1.2345k", "1e30", "e3"] {
        folder.run(&format!("densest a.fa -l {length}")).ends(2, &["a length is written as"]);
        folder.run(&format!("longest a.fa --region c:1-{length}")).ends(1, &["As a range"]);
    }
}

#[test]
fn a_title_without_a_report_gets_a_warning() {
    folder().run("cores a.fa --title x").ends(0, &["warning: --title", "--report"]);
    assert_eq!(folder().run("cores a.fa --title x --report r").warnings(), 0);
}

#[test]
fn usage_errors_have_our_prefix_and_the_usage_line_of_the_help() {
    let folder = folder();
    let usage = |text: &str| text.lines().find(|line| line.starts_with("Usage:")).map(String::from);
    for (command, rest, has_usage) in [
        ("cores", "--track x --bogus", true),
        ("cores", "--threshold 1", true),
        ("cores", "--min-gc 0.4 --exact-gc 0.5", true),
        ("densest", "-t 2", true),
        ("strata", "-t 2", true),
        ("cores", "-l x", false),
        ("cores", "a.fa -o x.bw", false),
    ] {
        let ran = folder.run(&format!("{command} {rest}"));
        assert!(ran.code == Some(2) && ran.stderr.starts_with("gcsweep: error: "), "{ran:?}");
        let expected = usage(&folder.run(&format!("{command} --help")).ok()).unwrap();
        assert_eq!(usage(&ran.stderr), has_usage.then_some(expected));
    }
    assert!(folder.run("bogus").stderr.starts_with("gcsweep: error: "));
    assert!(folder.shell("gcsweep").stderr.starts_with("Find "));
}

//! Every option that a command's help listed is still listed.

use std::collections::BTreeSet;

use crate::{Recording, run};

const OPTIONS: Recording =
    Recording { file: "options.tsv", releases: &["0.2.0", "0.3.0"], observe };

/// The short and long options that begin the lines of the help, and their aliases.
fn observe(binary: &str, command: &str) -> String {
    let (_folder, output) = run(binary, command);
    let help = String::from_utf8(output.stdout).unwrap();
    // An alias ends a note such as `[alias: --min-density]`, which may be wrapped at any word.
    let aliases =
        help.split_whitespace().filter(|word| word.starts_with("--") && word.ends_with(']'));
    let options: BTreeSet<_> = (help.lines())
        .flat_map(|line| line.split_whitespace().take_while(|word| word.starts_with('-')))
        .filter_map(|word| word.split([',', '[', '=']).next())
        .chain(aliases)
        .collect();
    assert!(options.contains("--help"), "{command} printed {help}");
    Vec::from_iter(options).join(" ")
}

#[test]
fn every_option_is_still_listed() {
    OPTIONS.check(|_, then, now| {
        let lost = then.split(' ').find(|option| !now.split(' ').any(|other| other == *option))?;
        Some(format!("{lost} is gone"))
    });
}

#[test]
#[ignore = "rewrites options.tsv; run by record.sh"]
fn record() {
    OPTIONS.record();
}

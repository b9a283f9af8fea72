//! Each command, option, alias and format gives the exit code and the data that it gave.

use std::fs;

use super::content::content;
use crate::{EVERY_RELEASE, Recording, run};

const COMMANDS: Recording = Recording { file: "commands.tsv", releases: EVERY_RELEASE, observe };

/// The exit code, whether anything was said, and a digest of each output.
fn observe(binary: &str, command: &str) -> String {
    let (folder, output) = run(binary, command);
    let mut seen = format!("exit {}", output.status.code().unwrap());
    if output.stderr.is_empty() {
        seen += ", silent";
    }
    let files = folder.files().into_iter().filter(|name| name != "in");
    let files = files.map(|name| (fs::read(folder.path(&name)).unwrap(), name));
    let stdout = Some((output.stdout, "-".into())).filter(|(bytes, _)| !bytes.is_empty());
    for (bytes, name) in stdout.into_iter().chain(files) {
        let (kind, text) = content(&bytes, &folder.path(&name));
        let mut crc = flate2::Crc::new();
        crc.update(text.as_bytes());
        seen += &format!(", {name} {kind} {} {:08x}", text.lines().count(), crc.sum());
    }
    seen
}

/// Outputs that a release got wrong: what was recorded, and what is right. The changelog has each.
const CORRECTED: [(&str, &str); 3] = [
    // The length of a row in the report's table left out its ambiguous bases.
    ("report 380 24f6d43a", "report 380 225204df"),
    ("report 3 108bab72", "report 3 79f58bd0"),
    // The table for cumulative skew listed windows, and not each record's minimum and maximum.
    ("report 49 b8f838bc", "report 2 2e42c625"),
];

#[test]
fn every_command_gives_what_it_gave() {
    COMMANDS.check(|_, then, now| {
        let correct = |seen: String, (wrong, right): (&str, &str)| seen.replace(wrong, right);
        let then = CORRECTED.into_iter().fold(then.to_owned(), correct);
        (then != now).then(|| format!("was {then}\n    is  {now}"))
    });
}

#[test]
#[ignore = "rewrites commands.tsv; run by record.sh"]
fn record() {
    COMMANDS.record();
}

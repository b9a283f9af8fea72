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

#[test]
fn every_command_gives_what_it_gave() {
    COMMANDS.check(|_, then, now| (then != now).then(|| format!("was {then}\n    is  {now}")));
}

#[test]
#[ignore = "rewrites commands.tsv; run by record.sh"]
fn record() {
    COMMANDS.record();
}

//! Holds the present code to what release 0.1.0 promised: its results, its summaries and its
//! library. `released/record.sh` takes the expected values from a binary of that release.

mod common;
mod released {
    mod commands;
    mod content;
    mod library;
    mod summaries;
}

use std::{fs, path::PathBuf, process::Command};

use common::{Folder, test_data};

const PRESENT: &str = env!("CARGO_BIN_EXE_gcsweep");

/// Runs a line of bash in a folder that holds the test data as `in/`, with `binary` as `gcsweep`.
fn run(binary: &str, line: &str) -> (Folder, std::process::Output) {
    let folder = Folder::with(&[]);
    fs::create_dir(folder.path("in")).unwrap();
    for name in ["contigs.fa", "lambda.fa.gz", "chrX-slice.fa.gz", "reads.fq.gz"] {
        fs::copy(test_data(name), folder.path("in").join(name)).unwrap();
    }
    let script = format!("set -o pipefail; gcsweep() {{ \"$GCSWEEP\" \"$@\"; }}; {line}");
    let mut shell = Command::new("bash");
    shell.args(["-c", &script]).env("GCSWEEP", binary).current_dir(folder.path(""));
    let output = shell.output().unwrap();
    (folder, output)
}

/// A file of lines that each hold a command, a tab, and what the release made of it.
struct Recording {
    file: &'static str,
    observe: fn(binary: &str, command: &str) -> String,
}

impl Recording {
    fn path(&self) -> PathBuf {
        [env!("CARGO_MANIFEST_DIR"), "tests/released", self.file].iter().collect()
    }

    /// `difference` takes what was recorded and what is seen now.
    fn check(&self, difference: fn(&str, &str) -> Option<String>) {
        let text = fs::read_to_string(self.path()).unwrap();
        let cases: Vec<_> = text.lines().filter(|line| is_case(line)).collect();
        assert!(!cases.is_empty());
        let broken: Vec<_> = (cases.iter())
            .filter_map(|line| {
                let (command, recorded) = line.split_once('\t').expect("run record.sh");
                let difference = difference(recorded, &(self.observe)(PRESENT, command))?;
                Some(format!("{command}\n    {difference}"))
            })
            .collect();
        assert!(broken.is_empty(), "these differ from the release:\n{}", broken.join("\n"));
    }

    fn record(&self) {
        let release = std::env::var("RELEASE").expect("run record.sh");
        let renew = |line: &str| match line.split('\t').next().filter(|_| is_case(line)) {
            Some(command) => format!("{command}\t{}\n", (self.observe)(&release, command)),
            None => format!("{line}\n"),
        };
        let text: String = fs::read_to_string(self.path()).unwrap().lines().map(renew).collect();
        fs::write(self.path(), text).unwrap();
    }
}

fn is_case(line: &str) -> bool {
    !line.is_empty() && !line.starts_with('#')
}

//! Holds the present code to what each release promised: its results, its options, its summaries
//! and its library. Release 0.1.0 is commit 12bef52, 0.2.0 is 49fcd6e, and 0.3.0 is 1aaada3.
//! `record.sh` takes the expected values from a binary of the release.

/// Compiles only if each type implements the traits.
macro_rules! implement {
    ($($type:ty),+: $($bounds:tt)+) => {
        const _: () = {
            const fn has<T: $($bounds)+>() {}
            $(has::<$type>();)+
        };
    };
}

mod commands;
mod content;
mod library_0_1;
mod library_0_2;
mod library_0_3;
mod options;
mod summaries;

use std::{fs, path::PathBuf, process::Command};

use crate::common::{Folder, test_data};

const PRESENT: &str = env!("CARGO_BIN_EXE_gcsweep");
pub const EVERY_RELEASE: &[&str] = &["0.1.0", "0.2.0", "0.3.0"];
/// Intervals on the slice of chrX that are out of order, overlap, and include one inside a gap.
const TARGETS: &str =
    "X\t280000\t340000\tlast\nX\t170000\t200000\nX\t190000\t195000\t=inner\nX\t10\t20\tgap\n";
/// Genes on the slice of chrX: one with two transcripts, one with only a CDS, and one tRNA. A `|`
/// stands for a tab.
const GENES: &str = "##gff-version 3
X|.|gene|200001|209000|.|+|.|ID=a;Name=alpha
X|.|mRNA|200001|209000|.|+|.|ID=a.1;Parent=a
X|.|exon|200001|200500|.|+|.|Parent=a.1,a.2
X|.|CDS|200101|200500|.|+|0|ID=a.1.cds;Parent=a.1
X|.|exon|208001|209000|.|+|.|Parent=a.1
X|.|mRNA|200001|205000|.|+|.|ID=a.2;Parent=a
X|.|exon|204001|205000|.|+|.|Parent=a.2
X|.|gene|70001|70900|.|-|.|ID=b;Name=beta
X|.|CDS|70001|70900|.|-|0|ID=b.cds;Parent=b
X|.|gene|300001|300080|.|-|.|ID=c;Name=gamma
X|.|tRNA|300001|300080|.|-|.|ID=c.1;Parent=c
X|.|exon|300001|300080|.|-|.|Parent=c.1
";

/// Runs a line of bash in a folder that holds the test data as `in/`, with `binary` as `gcsweep`.
pub fn run(binary: &str, line: &str) -> (Folder, std::process::Output) {
    let folder = Folder::with(&[]);
    fs::create_dir(folder.path("in")).unwrap();
    for name in ["contigs.fa", "lambda.fa.gz", "chrX-slice.fa.gz", "chrX-genes.gtf", "reads.fq.gz"]
    {
        fs::copy(test_data(name), folder.path("in").join(name)).unwrap();
    }
    folder.write("in/targets.bed", TARGETS.as_bytes());
    folder.write("in/genes.gff3", GENES.replace('|', "\t").as_bytes());
    let script = format!("set -o pipefail; gcsweep() {{ \"$GCSWEEP\" \"$@\"; }}; {line}");
    let mut shell = Command::new("bash");
    shell.args(["-c", &script]).env("GCSWEEP", binary).current_dir(folder.path(""));
    let output = shell.output().unwrap();
    (folder, output)
}

/// A file of lines that each hold a command, a tab, and what the release made of it.
pub struct Recording {
    file: &'static str,
    /// The folders that have such a file.
    releases: &'static [&'static str],
    observe: fn(binary: &str, command: &str) -> String,
}

impl Recording {
    fn path(&self, release: &str) -> PathBuf {
        [env!("CARGO_MANIFEST_DIR"), "tests/released", release, self.file].iter().collect()
    }

    /// `difference` takes the release, what was recorded from it, and what is seen now.
    fn check(&self, difference: fn(&str, &str, &str) -> Option<String>) {
        let mut broken = Vec::new();
        for release in self.releases {
            let text = fs::read_to_string(self.path(release)).unwrap();
            assert!(text.lines().any(is_case), "release {release} has no case");
            for line in text.lines().filter(|line| is_case(line)) {
                let (command, recorded) = line.split_once('\t').expect("run record.sh");
                let found = difference(release, recorded, &(self.observe)(PRESENT, command));
                broken.extend(found.map(|found| format!("{release}: {command}\n    {found}")));
            }
        }
        assert!(broken.is_empty(), "these differ from the release:\n{}", broken.join("\n"));
    }

    fn record(&self) {
        let release = std::env::var("RELEASE").expect("run record.sh");
        let binary = std::env::var("RELEASED_BINARY").expect("run record.sh");
        if !self.releases.contains(&release.as_str()) {
            return eprintln!("release {release} has no {}", self.file);
        }
        let path = self.path(&release);
        let renew = |line: &str| match line.split('\t').next().filter(|_| is_case(line)) {
            Some(command) => format!("{command}\t{}\n", (self.observe)(&binary, command)),
            None => format!("{line}\n"),
        };
        let text: String = fs::read_to_string(&path).unwrap().lines().map(renew).collect();
        fs::write(path, text).unwrap();
    }
}

fn is_case(line: &str) -> bool {
    !line.is_empty() && !line.starts_with('#')
}

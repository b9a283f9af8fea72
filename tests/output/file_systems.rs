//! Outputs on file systems that lack `fsync`, `fchmod`, `rename` or hard links, and the folders of
//! an interrupted run. The errors are injected by `file_systems/inject.c`.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

use std::{io::Write, process::Stdio};

use crate::common::{Folder, Ran};
use libc::{EINVAL, EIO, ENOSPC, ENOSYS, EOPNOTSUPP, EPERM};

const FASTA: &[u8] = b">a\nGGCCGGCCAT\n";
const ROW: &str = "a\t0\t10\tGC=80.00%\t800\t.\n";

/// A folder that holds the compiled library.
struct Injector(Folder);

impl Injector {
    fn build() -> Self {
        let folder = Folder::with(&[("inject.c", include_bytes!("file_systems/inject.c"))]);
        folder.shell("cc -shared -fPIC inject.c -o inject.so -ldl").ok();
        Self(folder)
    }

    /// Runs gcsweep with `failures`, such as `fsync=22 rename=38`, and checks that each happened.
    fn run(&self, folder: &Folder, failures: &str, arguments: &str) -> Ran {
        let rules: Vec<_> = failures.split(' ').map(|rule| format!("FAIL_{rule}")).collect();
        let library = self.0.path("inject.so");
        let environment = format!("LD_PRELOAD='{}' {}", library.display(), rules.join(" "));
        let ran = folder.shell(&format!("{environment} \"$GCSWEEP\" {arguments}"));
        for rule in &rules {
            let (variable, _) = rule.split_once('=').unwrap();
            assert!(ran.stderr.contains(&format!("injected {variable}")), "{rule}: {ran:?}");
        }
        ran
    }
}

fn with_earlier_outputs() -> Folder {
    Folder::with(&[("a.fa", FASTA), ("o.bed", b"earlier"), ("s.json", b"earlier")])
}

#[test]
fn outputs_are_written_where_calls_are_unsupported() {
    let injector = Injector::build();
    for failures in [
        format!("fsync={EINVAL}"),
        format!("fsync={EOPNOTSUPP}"),
        format!("fsync={ENOSYS}"),
        format!("fchmod={EPERM}"),
        format!("fchmod={EOPNOTSUPP}"),
        format!("rename={ENOSYS}"),
        format!("rename={EOPNOTSUPP}"),
        format!("fsync={EINVAL} fchmod={EPERM} rename={ENOSYS} linkat={EPERM}"),
    ] {
        let folder = with_earlier_outputs();
        injector.run(&folder, &failures, "longest a.fa -o o.bed").ok();
        assert_eq!(folder.read("o.bed"), ROW, "{failures}");
        assert_eq!(folder.files(), ["a.fa", "o.bed", "s.json"], "{failures}");

        let folder = with_earlier_outputs();
        injector.run(&folder, &failures, "longest a.fa -o o.bed --summary s.json --report r").ok();
        assert_eq!(folder.read("o.bed"), ROW, "{failures}");
        assert!(folder.read("s.json").ends_with("}\n") && folder.read("r").ends_with("</html>"));
        assert_eq!(folder.files(), ["a.fa", "o.bed", "r", "s.json"], "{failures}");
    }
}

#[test]
fn a_copied_file_keeps_the_earlier_mode_and_loses_its_stale_index() {
    let folder = Folder::with(&[("a.fa", FASTA), ("o.gz", b"earlier"), ("o.gz.csi", b"earlier")]);
    folder.shell("chmod 600 o.gz").ok();
    Injector::build()
        .run(&folder, &format!("rename={ENOSYS}"), "longest a.fa -o o.gz --index")
        .ok();
    assert_eq!(folder.shell("stat -c %a o.gz; gzip -dc o.gz").ok(), format!("600\n{ROW}"));
    assert_eq!(folder.files(), ["a.fa", "o.gz", "o.gz.tbi"]);
}

#[test]
fn real_errors_still_fail_and_leave_the_earlier_files() {
    let injector = Injector::build();
    let one_file = "longest a.fa -o o.bed";
    let two_files = "longest a.fa -o o.bed --summary s.json";
    for (failures, arguments, cause) in [
        (format!("fsync={EIO}"), one_file, "Input/output error"),
        (format!("fsync={ENOSPC}"), two_files, "No space left"),
        (format!("fchmod={EIO}"), one_file, "Input/output error"),
        (format!("rename={EIO}"), one_file, "Input/output error"),
        (format!("rename={ENOSPC}@2"), two_files, "No space left"),
        // Each staged file is synced once, and then each copy. These fail the last copy.
        (format!("rename={ENOSYS} fsync={ENOSPC}@2"), one_file, "No space left"),
        (format!("rename={ENOSYS} fsync={ENOSPC}@4"), two_files, "No space left"),
        // Without hard links the backup is a copy too. These fail that one, and then the new file.
        (format!("rename={ENOSYS} linkat={EPERM} fsync={EIO}@2"), one_file, "Input/output error"),
        (format!("rename={ENOSYS} linkat={EPERM} fsync={EIO}@3"), one_file, "Input/output error"),
    ] {
        let folder = with_earlier_outputs();
        injector.run(&folder, &failures, arguments).ends(1, &["cannot write", cause]);
        assert_eq!(folder.files(), ["a.fa", "o.bed", "s.json"], "{failures}");
        assert_eq!([folder.read("o.bed"), folder.read("s.json")], ["earlier"; 2], "{failures}");
    }
}

#[test]
fn an_interrupted_strata_leaves_no_folder() {
    for signal in ["INT", "TERM", "KILL"] {
        let folder = Folder::with(&[]);
        let mut command = folder.command("strata -o new/out --summary new/s.json");
        let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
        // A pipe holds little, so once this is written the outputs are open.
        let fasta = format!(">a\n{}\n", "GATC".repeat(1 << 20));
        let mut input = child.stdin.take().unwrap();
        input.write_all(fasta.as_bytes()).unwrap();
        // A job in the background of a script ignores SIGINT, so SIGKILL follows in any case.
        folder.shell(&format!("kill -{signal} {0} && kill -KILL {0}", child.id())).ok();
        assert!(!child.wait().unwrap().success());
        assert_eq!(folder.files(), [""; 0], "{signal}");
    }
}

#[test]
fn other_outputs_may_lie_in_the_folder_that_strata_creates() {
    let folder = Folder::with(&[("a.fa", FASTA)]);
    let run = "gcsweep strata a.fa -o new/out/ --summary here/new/out/s.json --report ./new/r.html";
    let listing = folder.shell(&format!("ln -s . here; {run}; ls new; ls -A new/out | wc -l")).ok();
    assert_eq!(listing, "out\nr.html\n16\n");
    folder.run("strata a.fa -o other --summary other/sub/s").ends(1, &["cannot write other/sub/s"]);
    assert_eq!(folder.files(), ["a.fa", "here", "new"]);
}

#[test]
fn a_new_folder_may_be_written_with_a_final_dot() {
    let folder = Folder::with(&[("a.fa", FASTA)]);
    assert_eq!(folder.shell("gcsweep strata a.fa -o new/.; ls -A new | wc -l").ok(), "15\n");
}

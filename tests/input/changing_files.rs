//! Files that change during a run. One that changes while it is being read is an error.
#![cfg(unix)]

use std::{
    fs::{self, File},
    path::Path,
    sync::Once,
    time::{Duration, SystemTime},
};

use crate::common::{Folder, bgzf, gzip};
use gcsweep::{ErrorKind, Event, Input, Scan, ScanError, Search};

/// Makes the file older, so that any write changes its time, however coarse the clock.
fn backdate(path: &Path) {
    let file = File::options().write(true).open(path).unwrap();
    file.set_modified(SystemTime::now() - Duration::from_secs(100)).unwrap();
}

/// Three records of `length` bases, all of which are `base`.
fn genome(base: &str, length: usize) -> Vec<u8> {
    let lines = format!("{}\n", base.repeat(100)).repeat(length / 100);
    ["a", "b", "c"].map(|name| format!(">{name}\n{lines}")).concat().into_bytes()
}

/// The GC bases of a file that holds `bytes`, to which `change` happens after the first read.
fn count_gc(bytes: &[u8], threads: usize, change: fn(&Path)) -> Result<u64, ScanError> {
    let folder = Folder::with(&[("g.fa", bytes)]);
    let path = folder.path("g.fa");
    backdate(&path);
    let once = Once::new();
    let scan = Scan::new(Search::measure()).threads(threads).observe(move |event| {
        if let Event::Read(_) = event {
            once.call_once(|| change(&path));
        }
    });
    let mut gc_count = 0;
    scan.run([Input::path(folder.path("g.fa"))], |record| {
        gc_count += record.gc_count();
        Ok::<_, ScanError>(())
    })?;
    Ok(gc_count)
}

const LENGTH: usize = 500_000;

#[test]
fn a_file_that_is_emptied_overwritten_or_extended_is_an_error() {
    let changes: [fn(&Path); 4] = [
        |path| fs::write(path, "").unwrap(),
        |path| fs::write(path, genome("A", LENGTH)).unwrap(),
        |path| fs::write(path, genome("G", 2 * LENGTH)).unwrap(),
        |path| fs::write(path, genome("!", LENGTH)).unwrap(),
    ];
    let plain = genome("G", LENGTH);
    for bytes in [bgzf(&plain), plain] {
        for (change, threads) in changes.into_iter().flat_map(|change| [(change, 1), (change, 3)]) {
            let error = count_gc(&bytes, threads, change).unwrap_err();
            assert!(error.to_string().contains("g.fa: the file changed while it was"), "{error}");
            assert_eq!(error.kind(), ErrorKind::Io);
        }
    }
}

#[test]
fn a_file_that_is_renamed_deleted_or_replaced_by_another_is_read_whole() {
    let changes: [fn(&Path); 3] = [
        |path| fs::rename(path, path.with_extension("old")).unwrap(),
        |path| fs::remove_file(path).unwrap(),
        |path| {
            fs::write(path.with_extension("new"), ">other\nA\n").unwrap();
            fs::rename(path.with_extension("new"), path).unwrap();
        },
    ];
    for (change, threads) in changes.into_iter().flat_map(|change| [(change, 1), (change, 3)]) {
        assert_eq!(count_gc(&genome("G", LENGTH), threads, change).unwrap(), 3 * LENGTH as u64);
    }
}

/// Each record fills a batch, and its rows fill the pipe. So the run waits, with two records still
/// to read, until the file has been changed.
#[test]
fn standard_input_and_a_file_with_an_index_are_watched_too() {
    let [old, new] = ["G", "A"].map(|base| genome(base, 4_300_000));
    for (arguments, name) in
        [("< g.fa", "stdin"), ("g.fa --region a --region b --region c", "g.fa")]
    {
        let folder = Folder::with(&[("g.fa", &old), ("new.fa", &new)]);
        backdate(&folder.path("g.fa"));
        folder.index_fasta("g.fa");
        let reader = "{ read; cat new.fa 1<> g.fa; cat > /dev/null; }";
        let ran = folder.shell(&format!("gcsweep windows -t 1 --size 20 {arguments} | {reader}"));
        ran.ends(1, &[&format!("{name}: the file changed"), "its modification time is new"]);
        assert_eq!(ran.warnings(), 0, "{ran:?}");
    }
}

/// The program that feeds the pipe replaces the next file before it ends, after a pause in which a
/// reader that works ahead would have read that file.
#[test]
fn nothing_is_read_ahead_past_a_pipe() {
    for pipe in ["pipe", "- < pipe"] {
        let [old, new] = [b">late\nAAAA\n", b">late\nGGGG\n"].map(|text| gzip(text));
        let folder = Folder::with(&[
            ("first.gz", &gzip(b">first\nAT\n")),
            ("late.gz", &old),
            ("new.gz", &new),
        ]);
        let feeder = "{ echo '>piped'; echo G; sleep 0.3; cp new.gz late.gz; } > pipe";
        let scan = format!("gcsweep windows -t 4 first.gz {pipe} late.gz");
        let rows = folder.shell(&format!("mkfifo pipe; {feeder} & {scan}")).ok();
        assert_eq!(rows, "first\t0\t2\t0.000000\npiped\t0\t1\t1.000000\nlate\t0\t4\t1.000000\n");
    }
}

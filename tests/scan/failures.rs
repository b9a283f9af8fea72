//! A scan that fails or panics tells its caller at once, and says what kind of failure it was.

use std::{
    error::Error,
    io::{self, Read, Write},
    panic::{self, AssertUnwindSafe},
    process::Stdio,
    sync::atomic::{AtomicU64, Ordering::SeqCst},
    thread,
    time::Duration,
};

use crate::common::{Folder, bgzf, gzip, in_memory, without_hanging};
use gcsweep::{ErrorKind, Event, Input, Scan, ScanError, Search};

/// More than two threads take in one batch, and less than they take in two.
fn batch_and_a_half() -> Vec<u8> {
    format!(">r\n{}\n", "GATC".repeat(25_000)).repeat(120).into_bytes()
}

fn error_of(scan: &Scan, input: Input) -> ScanError {
    scan.run([input], |_| Ok::<_, ScanError>(())).unwrap_err()
}

#[cfg(target_os = "linux")]
#[test]
fn a_failed_output_does_not_wait_for_a_pipe() {
    let folder = Folder::with(&[("a.fa", &batch_and_a_half())]);
    folder.shell("mkfifo never_opened").ok();
    for inputs in ["-", "/dev/stdin", "a.fa never_opened"] {
        let mut command = folder.command(&format!("windows -t2 -o /dev/full {inputs}"));
        let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = without_hanging(move || {
            // The command may have ended already. If not, the pipe stays open until it does.
            _ = stdin.write_all(&batch_and_a_half());
            child.wait_with_output().unwrap()
        });
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && message.contains("No space"), "{message}");
    }
}

/// Gives a blank line every millisecond, for ever.
struct Trickle;

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        thread::sleep(Duration::from_millis(1));
        b"\n".as_slice().read(buffer)
    }
}

#[test]
fn a_visitor_that_fails_or_panics_does_not_wait_for_a_slow_reader() {
    for panics in [false, true] {
        let input = Input::reader("in", io::Cursor::new(batch_and_a_half()).chain(Trickle));
        let outcome = without_hanging(move || {
            let visit = |_: &gcsweep::Record| -> Result<(), Box<dyn Error + Send + Sync>> {
                if panics { panic::resume_unwind(Box::new(())) } else { Err("own".into()) }
            };
            let scan = Scan::new(Search::measure()).threads(2);
            let scanned = panic::catch_unwind(AssertUnwindSafe(|| scan.run([input], visit)));
            scanned.ok().map(|result| result.unwrap_err().to_string())
        });
        assert_eq!(outcome.as_deref(), (!panics).then_some("own"));
    }
}

#[test]
fn the_panic_of_an_observer_reaches_the_caller() {
    let mut state = 1_u64;
    let mut base = |_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        b"ACGT"[(state >> 62) as usize]
    };
    let fasta = [b">a\n".to_vec(), (0..6_000_000).map(&mut base).collect()].concat();
    let fastq = "@r\nGGCCATAT\n+\nIIIIIIII\n".repeat(200_000).into_bytes();
    for bytes in [gzip(&fasta), bgzf(&fasta), fasta, fastq] {
        let folder = Folder::with(&[("in", &bytes)]);
        for (threads, tenths) in [(1, 5), (2, 3), (2, 6), (8, 5), (8, 9)] {
            let limit = bytes.len() as u64 * tenths / 10;
            let read = AtomicU64::new(0);
            let scan = Scan::new(Search::measure()).threads(threads).observe(move |event| {
                if let Event::Read(bytes) = event
                    && read.fetch_add(bytes, SeqCst) + bytes > limit
                {
                    panic::resume_unwind(Box::new("the observer's own"));
                }
            });
            let run = || scan.run([Input::path(folder.path("in"))], |_| Ok::<_, ScanError>(()));
            let panic = panic::catch_unwind(AssertUnwindSafe(run)).unwrap_err();
            assert_eq!(panic.downcast_ref(), Some(&"the observer's own"));
        }
    }
}

/// A reader whose every call is the function's.
struct Broken(fn() -> io::Result<usize>);

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0()
    }
}

#[test]
fn the_panic_of_a_reader_reaches_the_caller() {
    for threads in [1, 2] {
        let input = Input::reader("in", Broken(|| panic::resume_unwind(Box::new(7_u8))));
        let run = || error_of(&Scan::new(Search::measure()).threads(threads), input);
        assert_eq!(
            panic::catch_unwind(AssertUnwindSafe(run)).unwrap_err().downcast_ref(),
            Some(&7_u8)
        );
    }
}

#[test]
fn errors_have_a_kind_and_a_source() {
    let source_kind =
        |error: &ScanError| Some(error.source()?.downcast_ref::<io::Error>().unwrap().kind());
    let compressed = gzip(b">a\nGGCCGGCCATATATATGGCC\n");
    let cut = &compressed[..compressed.len() - 10];
    for threads in [1, 2] {
        let reset = |start: &[u8]| {
            let broken = Broken(|| Err(io::ErrorKind::ConnectionReset.into()));
            Input::reader("in", io::Cursor::new(start.to_vec()).chain(broken))
        };
        let scan = Scan::new(Search::measure()).threads(threads);
        for (input, kind, source) in [
            (Input::path("no/such/file"), ErrorKind::NotFound, Some(io::ErrorKind::NotFound)),
            (reset(b">a\nGC"), ErrorKind::Io, Some(io::ErrorKind::ConnectionReset)),
            (reset(cut), ErrorKind::Io, Some(io::ErrorKind::ConnectionReset)),
            (in_memory(cut), ErrorKind::InvalidData, Some(io::ErrorKind::InvalidData)),
            (in_memory(b">a\nMKVL\n"), ErrorKind::InvalidData, None),
        ] {
            let error = error_of(&scan, input);
            assert_eq!((error.kind(), source_kind(&error)), (kind, source), "{error}");
        }
        for scan in [
            scan.clone().circular_record("b"),
            scan.clone().circular(true),
            scan.clone().only("b".parse().unwrap()),
            scan.only("a:9-10".parse().unwrap()),
        ] {
            let error = error_of(&scan, in_memory(b">a\nGC\n"));
            assert_eq!(error.kind(), ErrorKind::InvalidSettings, "{error}");
        }
    }
}

#[test]
fn the_command_gives_a_cause_once() {
    let ran = Folder::with(&[]).run("measure absent.fa");
    assert_eq!(ran.stderr.matches("os error").count(), 1, "{ran:?}");
}

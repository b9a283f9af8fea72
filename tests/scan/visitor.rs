//! The closure of `Scan::run`: which thread it runs on, and what it may do there.

use std::{
    cell::RefCell,
    panic::{self, AssertUnwindSafe},
    rc::Rc,
    sync::Arc,
    thread,
    time::Duration,
};

use gcsweep::{DomainOptions, Input, Record, Scan, ScanError, Search, Threshold};
use rayon::prelude::*;

use crate::common::{Folder, gzip, in_memory, without_hanging};

const RECORDS: u64 = 100;
/// The cores of each record, each of which is one G.
const CORES: u64 = 40_000;

/// 40 Mb, which is more than three batches on three threads.
fn many_rows() -> (Scan, Vec<u8>) {
    let scan = Scan::new(Search::cores(Threshold::AtLeast("0.6".parse().unwrap()), 1).unwrap());
    let bases = format!("G{}", "A".repeat(9)).repeat(CORES as usize);
    (scan.threads(3), format!(">r\n{bases}\n").repeat(RECORDS as usize).into_bytes())
}

#[test]
fn a_visitor_may_use_rayon() {
    let (scan, text) = many_rows();
    let folder = Folder::with(&[("a.fa.gz", &gzip(&text))]);
    let count_bases = move || {
        let mut bases = 0;
        let visit = |record: &Record| {
            let regions: Vec<_> = record.regions().collect();
            // Parts that take a while make threads wait for each other, and so take up other work.
            bases += regions
                .par_chunks(regions.len() / 32)
                .map(|cores| {
                    thread::sleep(Duration::from_micros(100));
                    cores.iter().map(|core| core.end - core.start).sum::<u64>()
                })
                .sum::<u64>();
            Ok::<_, ScanError>(())
        };
        scan.run([Input::path(folder.path("a.fa.gz"))], visit).unwrap();
        bases
    };
    let counts = without_hanging(move || {
        // Some of these scans start on a thread of the pool that their visitors use.
        let nested: Vec<_> = (0..4).into_par_iter().map(|_| count_bases()).collect();
        [nested, (0..12).map(|_| count_bases()).collect()].concat()
    });
    assert_eq!(counts, [RECORDS * CORES; 16]);
}

#[test]
fn a_visitor_runs_on_the_callers_thread_and_need_not_be_sent() {
    let (cores, text) = many_rows();
    let others = [Search::windows(1000, 1000), Search::domains(DomainOptions::default())];
    let others = others.map(|search| Scan::new(search.unwrap()).threads(3));
    for scan in others.into_iter().chain([cores]) {
        let threads = Rc::new(RefCell::new(Vec::new()));
        let visit = |record: &Record| {
            assert_eq!(record.gc_count(), CORES);
            threads.borrow_mut().push(thread::current().id());
            Ok::<_, Box<dyn std::error::Error>>(())
        };
        scan.run([in_memory(&text)], visit).unwrap();
        assert_eq!(threads.take(), [thread::current().id(); RECORDS as usize]);
    }
}

#[test]
fn a_visitor_that_panics_leaves_no_worker_waiting() {
    let run = || {
        let (scan, text) = many_rows();
        scan.run([in_memory(&text)], |_| -> Result<(), ScanError> { panic!("the visitor's own") })
    };
    assert_eq!(panic::catch_unwind(run).unwrap_err().downcast_ref(), Some(&"the visitor's own"));
}

/// Held by a thread until it ends. It is slow to drop, so a scan that did not wait for its threads
/// would return first.
struct ThreadToken(#[expect(dead_code, reason = "it is only counted")] Arc<()>);

impl Drop for ThreadToken {
    fn drop(&mut self) {
        thread::sleep(Duration::from_millis(50));
    }
}

thread_local!(static TOKEN: RefCell<Option<ThreadToken>> = const { RefCell::new(None) });

#[test]
fn no_thread_outlives_a_scan_however_it_ends() {
    let (scan, text) = many_rows();
    for ending in ["success", "error", "panic"] {
        let tokens = Arc::new(());
        let shared = Arc::downgrade(&tokens);
        let scan = scan.clone().observe(move |_| {
            let token = || ThreadToken(shared.upgrade().unwrap());
            TOKEN.with_borrow_mut(|held| _ = held.get_or_insert_with(token));
        });
        let mut visited = 0;
        let visit = |_: &Record| -> Result<(), Box<dyn std::error::Error>> {
            assert!(Arc::strong_count(&tokens) > 1, "no thread of the scan has a token");
            visited += 1;
            match ending {
                "error" if visited == RECORDS / 2 => Err("error".into()),
                "panic" if visited == RECORDS / 2 => panic::resume_unwind(Box::new("panic")),
                _ => Ok(()),
            }
        };
        let run = AssertUnwindSafe(|| scan.run([in_memory(&text)], visit));
        let outcome = match panic::catch_unwind(run) {
            Ok(Ok(())) => "success".into(),
            Ok(Err(error)) => error.to_string(),
            Err(panic) => panic.downcast_ref::<&str>().unwrap().to_string(),
        };
        assert_eq!((&*outcome, Arc::strong_count(&tokens)), (ending, 1));
        assert_eq!(visited, if ending == "success" { RECORDS } else { RECORDS / 2 });
    }
}

//! Holds each algorithm to the memory that it announces before it starts.

use std::{env, fs, process::Command, thread};

use super::*;

/// The algorithm and threshold of a child process. A peak belongs to a whole process.
const CASE: &str = "GCSWEEP_MEMORY_CASE";
/// For code that is paged in, and for the allocator's own records.
const SLACK: usize = 1 << 20;

fn peak_bytes() -> usize {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    1024 * peak.trim_end_matches("kB").trim().parse::<usize>().unwrap()
}

fn check(algorithm: Algorithm, ratio: Ratio, len: usize) {
    // Small pages only, since a huge one counts whole as soon as it is touched.
    rustix::thread::disable_transparent_huge_pages(true).unwrap();
    // Freeing these early would leave room under the peak.
    let bytes = vec![0x55; len / 8];
    let bits = Bits::from_bytes(&bytes);
    let exact = Threshold::Exactly(ratio);
    let fixed = algorithm.check_problem(exact).is_ok();
    let slope = Slope::new(if fixed { exact } else { Threshold::AtLeast(ratio) });
    let walk = Walk { bits: &bits, slope: &slope };
    let (announced, before) = (algorithm.memory(walk, 0..len), peak_bytes());
    std::hint::black_box(algorithm.run(walk, 0..len));
    let used = peak_bytes() - before;
    assert!(used <= announced + SLACK, "{algorithm} announced {announced} bytes and used {used}");
}

#[test]
fn no_algorithm_uses_more_memory_than_it_announces() {
    if let Ok(case) = env::var(CASE) {
        let [algorithm, ratio, len] = case.split(' ').collect::<Vec<_>>().try_into().unwrap();
        return check(algorithm.parse().unwrap(), ratio.parse().unwrap(), len.parse().unwrap());
    }
    // Brute force is too slow at any length that shows, and has SkipMisMatch's rank table.
    for case in [
        "skip-mismatch 1/2 8000000",
        "dist-sort 1/101 2000000",
        "dist-map 1/101 8000000",
        "dist-map 100/101 8000000",
        "dist-matrix 1/101 2000000",
        "dist-matrix 1/1000000 1000000",
        "position-sweep 2/3 64000000",
    ] {
        let mut child = Command::new(env::current_exe().unwrap());
        child.args(["--exact", thread::current().name().unwrap()]).env(CASE, case);
        let output = String::from_utf8(child.output().unwrap().stdout).unwrap();
        assert!(output.contains("ok. 1 passed"), "{case}: {output}");
    }
}

//! Totals the longer records of each file, and finds the GC-rich window with the strongest skew.
//!
//!     cargo run --example skew_by_file -- test-data/lambda.fa.gz test-data/chrX-slice.fa.gz

use std::{env, error::Error};

use gcsweep::{Input, MeasureOptions, Metric, Scan, ScanError, Search, WindowOptions};

fn main() -> Result<(), Box<dyn Error>> {
    let paths: Vec<_> = env::args().skip(1).collect();
    let inputs = || paths.iter().map(Input::path);

    // This gives the counts of `gcsweep measure --per-file -l 1000`.
    let mut long_records = MeasureOptions::default();
    long_records.min_length = 1000;
    let mut gc_counts = vec![0; paths.len()];
    Scan::new(Search::measure_with(long_records)?).run(inputs(), |record| {
        gc_counts[record.input_index()] += record.regions().map(|row| row.gc_count).sum::<u64>();
        Ok::<(), ScanError>(())
    })?;

    // These are the windows of `gcsweep windows --metric skew --min-gc 55%`.
    let mut rich_windows = WindowOptions::default();
    rich_windows.metric = Metric::Skew;
    rich_windows.min_gc = Some("55%".parse()?);
    let mut strongest = vec![0.0_f64; paths.len()];
    Scan::new(Search::windows_with(1000, 1000, rich_windows)?).run(inputs(), |record| {
        let strongest = &mut strongest[record.input_index()];
        for window in record.regions() {
            let share_of_g = window.g_count().unwrap_or_default() as f64 / window.gc_count as f64;
            *strongest = strongest.max((2.0 * share_of_g - 1.0).abs());
        }
        Ok::<(), ScanError>(())
    })?;

    for ((path, gc_count), skew) in paths.iter().zip(gc_counts).zip(strongest) {
        println!(
            "{path} has {gc_count} G and C, and a skew of up to {skew:.3} where they are rich"
        );
    }
    Ok(())
}

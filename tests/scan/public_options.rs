//! A program gets through the library what the command line gives, and no advice about flags.

use std::sync::{Arc, Mutex};

use gcsweep::{
    DomainOptions, Event, GffOptions, Input, Intervals, MeasureOptions, Metric, Scan, ScanError,
    Search, WindowOptions,
};

use crate::common::{
    Folder,
    generate::{for_seeds, pick},
    in_memory,
    letters::{fasta, sequence},
    rows,
};

/// The start, end, GC count and AT count of each row of a table, with any skew.
fn table_rows(table: &str) -> Vec<([u64; 4], Option<f64>)> {
    let row = |line| {
        let row: serde_json::Value = serde_json::from_str(line).unwrap();
        let counts = ["start", "end", "gc_count", "at_count"].map(|key| row[key].as_u64().unwrap());
        (counts, row["skew"].as_f64())
    };
    table.lines().map(row).collect()
}

#[test]
fn filters_and_metrics_give_the_rows_of_the_command_line() {
    let mut compared_rows = 0;
    for_seeds(20, |rng| {
        let records: Vec<_> = (0..30).map(|length| sequence(rng, 20 * length)).collect();
        let text = fasta(rng, &records);
        let folder = Folder::with(&[("g.fa", &text)]);
        let (metric, name) = pick(rng, &[(Metric::Gc, "gc"), (Metric::Skew, "skew")]);
        let bounds = [pick(rng, &["0%", "35%"]), pick(rng, &["55%", "100%"])];
        let [min_gc, max_gc] = bounds.map(|bound| Some(bound.parse().unwrap()));

        let mut of_windows = WindowOptions::default();
        (of_windows.metric, of_windows.min_gc, of_windows.max_gc) = (metric, min_gc, max_gc);
        let mut of_records = MeasureOptions::default();
        (of_records.metric, of_records.min_gc, of_records.max_gc) = (metric, min_gc, max_gc);
        of_records.min_length = 150;
        for (search, command) in [
            (Search::windows_with(50, 20, of_windows), "windows --size 50 --step 20"),
            (Search::measure_with(of_records), "measure -l 150"),
        ] {
            let [least, most] = bounds;
            let options = format!("--metric {name} --min-gc {least} --max-gc {most} -f jsonl");
            let mut expected =
                table_rows(&folder.run(&format!("{command} g.fa {options}")).ok()).into_iter();
            let scanned = Scan::new(search.unwrap()).run([in_memory(&text)], |record| {
                for row in record.regions() {
                    let (counts, skew) = expected.next().unwrap();
                    assert_eq!([row.start, row.end, row.gc_count, row.at_count], counts);
                    if let Some(skew) = skew {
                        let share_of_g = row.g_count().unwrap() as f64 / row.gc_count as f64;
                        assert!((2.0 * share_of_g - 1.0 - skew).abs() < 1e-6);
                    }
                    compared_rows += 1;
                }
                Ok::<_, ScanError>(())
            });
            assert!(scanned.is_ok() && expected.next().is_none(), "{command} {options}");
        }
    });
    assert!(compared_rows > 1000);
}

#[test]
fn windows_can_count_letters_as_wig_does() {
    let counts = |acgt_only| {
        let mut options = WindowOptions::default();
        options.acgt_only = acgt_only;
        let scan = Scan::new(Search::windows_with(5, 5, options).unwrap());
        rows(&scan, in_memory(b">a\nGASWU\n")).unwrap()[0].1
    };
    assert_eq!([counts(false), counts(true)], [[0, 5, 2, 3], [0, 5, 1, 1]]);
}

#[test]
fn options_that_cannot_be_met_are_refused() {
    let [low, high] = ["40%", "60%"].map(|bound| Some(bound.parse().unwrap()));
    let mut windows = WindowOptions::default();
    (windows.min_gc, windows.max_gc) = (high, low);
    assert!(Search::windows_with(1, 1, windows).unwrap_err().to_string().contains("swap them"));
    let mut swapped = MeasureOptions::default();
    (swapped.min_gc, swapped.max_gc) = (high, low);
    assert!(Search::measure_with(swapped).unwrap_err().to_string().contains("swap them"));
    let mut cumulative = MeasureOptions::default();
    cumulative.metric = Metric::CumulativeSkew;
    assert!(Search::measure_with(cumulative).unwrap_err().to_string().contains("only windows"));
}

#[test]
fn a_record_knows_its_input_in_every_kind_of_search() {
    let long = format!(">long\n{}\n", "GATC".repeat(1_500_000));
    let texts = [">a\nGC\n>b\nAT\n", &long, &long, ">a\nNN\n"];
    let domains = Search::domains(DomainOptions::default()).unwrap();
    for search in [Search::measure(), Search::windows(9, 9).unwrap(), domains] {
        let mut inputs = Vec::new();
        let scan = Scan::new(search).threads(1);
        let scanned = scan.run(texts.map(|text| in_memory(text.as_bytes())), |record| {
            inputs.push((record.input_index(), record.gc_count()));
            Ok::<_, ScanError>(())
        });
        scanned.unwrap();
        assert_eq!(inputs, [(0, 2), (0, 0), (1, 3_000_000), (2, 3_000_000), (3, 0)]);
    }
}

#[test]
fn only_the_command_line_names_flags() {
    const BLOCKS: &str = "a\t0\t8\tx\t0\t+\t0\t0\t0\t2\t2,2\t0,6\n";
    for (genome, option, intervals, cause, flag) in [
        ("0101010101\n", "bed", "", "these are bits", "--input-format bits"),
        (">a\nGC\n", "bed", "a\t-1\t1\n", "is negative", "--clip"),
        (">a\nGC\n", "bed", "a\t0\t9\n", "past the end", "assembly? If not, use --clip"),
        (">a\nGC\n", "bed", "a\t0\t1\nb\t0\t1\n", "line 2", "--ignore-missing"),
        (">a\nGCGCGCGC\n", "bed", BLOCKS, "several blocks", "--split"),
        (">a\nGC\n", "gff", "a\t.\tgene\t1\t2\t.\t+\t.\tID=g\n", "the file has: gene", "--feature"),
    ] {
        let messages = Arc::new(Mutex::new(String::new()));
        let warnings = Arc::clone(&messages);
        let input = Input::reader("list", intervals.as_bytes());
        let read = match option {
            "gff" => Intervals::read_gff(input, &GffOptions::default()),
            _ => Intervals::read(input),
        };
        let scanned = read.and_then(|intervals| {
            let scan = Scan::new(Search::measure_intervals(intervals)).observe(move |event| {
                if let Event::Warning(text) = event {
                    warnings.lock().unwrap().push_str(text);
                }
            });
            scan.run([in_memory(genome.as_bytes())], |_| Ok(()))
        });
        let mut said = messages.lock().unwrap();
        said.extend(scanned.err().map(|error| error.to_string()));
        assert!(said.contains(cause) && !said.contains("--"), "{said}");

        let folder = Folder::with(&[("in", genome.as_bytes()), ("list", intervals.as_bytes())]);
        let stderr = folder.run(&format!("measure in --{option} list")).stderr;
        assert!(stderr.contains(cause) && stderr.contains(flag), "{stderr}");
    }
}

//! The JSON summary.

use crate::common::pipe;
use serde_json::{Value, json};

fn summary(arguments: &str, input: &[u8]) -> Value {
    serde_json::from_str(&pipe(&format!("{arguments} -o /dev/null --summary -"), input).ok())
        .unwrap()
}

/// Programs read these fields. A later version may add to them, and must keep each one.
#[test]
fn format_version_one() {
    let found = summary("regions --min-gc 1 -l 2", b">a\nGGANNCCCTT\n>b\nNN\n");
    let longest = json!({"chrom": "a", "start": 5, "end": 8, "length": 3, "gc_count": 3, "at_count": 0, "gc_fraction": 1.0});
    let expected = json!({
        "format": "gcsweep-summary",
        "format_version": 1,
        "tool_version": env!("CARGO_PKG_VERSION"),
        "parameters": {
            "command": "regions", "inputs": ["-"], "input_format": "auto", "loci": [],
            "mask_lowercase": false, "threshold": {"kind": "min", "fraction": "1/1", "value": 1.0},
            "min_length": 2, "max_length": null, "max_gap": 0, "algorithm": null, "lowest": null,
            "size": null, "step": null
        },
        "totals": {
            "records": 2, "length": 12, "gc_count": 5, "at_count": 3, "ambiguous": 4,
            "gc_fraction": 0.625, "regions": 2, "bases_covered": 5, "longest_region": longest
        },
        "note": "contigs lists every record, in input order.",
        "contigs": [
            {
                "name": "a", "start": 0, "length": 10, "gc_count": 5, "at_count": 3, "ambiguous": 2,
                "gc_fraction": 0.625, "regions": 2, "bases_covered": 5, "longest_region": longest,
                "chance_length": 4.4
            },
            {
                "name": "b", "start": 0, "length": 2, "gc_count": 0, "at_count": 0, "ambiguous": 2,
                "gc_fraction": null, "regions": 0, "bases_covered": 0, "longest_region": null,
                "chance_length": null
            }
        ],
        "other_contigs": {
            "records": 0, "length": 0, "gc_count": 0, "at_count": 0, "ambiguous": 0,
            "gc_fraction": null, "regions": 0, "bases_covered": 0, "longest_region": null
        }
    });
    assert_eq!(found, expected);
}

#[test]
fn the_chance_length_is_null_where_the_law_does_not_apply() {
    let fasta = format!(">a\n{}\n", "GCAAT".repeat(2000));
    // ln 10000 / (0.6 ln 1.5 + 0.4 ln (2/3)) and ln 10000 / (0.2 ln 0.5 + 0.8 ln (4/3))
    for (arguments, expected) in [
        ("longest --min-gc 0.6", json!(113.6)),
        ("longest --exact-gc 0.6", json!(113.6)),
        ("regions --max-gc 0.2", json!(100.6)),
        ("cores --max-gc 0.2", json!(29.3)),
        ("longest --min-gc 0.4", Value::Null),
        ("longest --exact-gc 0.4", Value::Null),
        ("longest --max-gc 0.5", Value::Null),
        ("longest --min-gc 0.401", Value::Null),
        ("densest -l 5", Value::Null),
        ("windows", Value::Null),
    ] {
        assert_eq!(
            summary(arguments, fasta.as_bytes())["contigs"][0]["chance_length"],
            expected,
            "{arguments}"
        );
    }
    assert_eq!(summary("longest", b">a\nAAAA\n")["contigs"][0]["chance_length"], Value::Null);
}

#[test]
fn only_the_longest_contigs_are_listed_and_the_rest_are_totalled() {
    let fasta: String = (0..3000).map(|n| format!(">{n}\n{}\n", "G".repeat(1 + n % 3))).collect();
    let found = summary("longest", fasta.as_bytes());
    let names =
        found["contigs"].as_array().unwrap().iter().map(|contig| contig["name"].as_str().unwrap());
    assert!(names.eq((2..3000).step_by(3).map(|n| n.to_string())));
    let counts = |group: &str| {
        ["records", "length", "regions"].map(|key| found[group][key].as_u64().unwrap())
    };
    assert_eq!(
        (counts("totals"), counts("other_contigs")),
        ([3000, 6000, 3000], [2000, 3000, 2000])
    );
    assert!(found["note"].as_str().unwrap().contains("only the 1000 longest"));
}

#[test]
fn overlapping_windows_cover_each_base_once() {
    let found = summary("windows --size 4 --step 1 --region a:3-12", b">a\nGGGGGGAAAAAATT\n");
    let contig = &found["contigs"][0];
    assert_eq!(
        ["start", "length", "regions", "bases_covered"].map(|key| contig[key].clone()),
        [2, 10, 10, 10]
    );
}

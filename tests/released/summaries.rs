//! Every field of summary format 1 is still written, with the value that it had.

use serde_json::Value;

use crate::{EVERY_RELEASE, Recording, run};

const SUMMARIES: Recording = Recording { file: "summaries.tsv", releases: EVERY_RELEASE, observe };

fn observe(binary: &str, command: &str) -> String {
    let (folder, output) = run(binary, &format!("{command} --summary summary.json"));
    assert!(output.status.success(), "{command}: {output:?}");
    let mut summary: Value = serde_json::from_str(&folder.read("summary.json")).unwrap();
    // The one field that is meant to change.
    summary["tool_version"] = summary["tool_version"].is_string().into();
    summary.to_string()
}

/// The first place under `path` where `now` lacks or alters something that `then` has.
fn lost(path: &str, then: &Value, now: Option<&Value>) -> Option<String> {
    match (then, now) {
        (Value::Object(then), Some(Value::Object(now))) => {
            then.iter().find_map(|(key, then)| lost(&format!("{path}.{key}"), then, now.get(key)))
        }
        (Value::Array(then), Some(Value::Array(now))) if then.len() == now.len() => {
            (0..then.len()).find_map(|i| lost(&format!("{path}[{i}]"), &then[i], now.get(i)))
        }
        _ => (Some(then) != now).then(|| format!("{path} was {then} and is {now:?}")),
    }
}

/// Releases 0.1.0 and 0.2.0 gave `cores` the chance length of `regions`, which was wrong. The field
/// must still be a number wherever it was one.
fn without_corrected(release: &str, mut summary: Value) -> Value {
    if ["0.1.0", "0.2.0"].contains(&release) && summary["parameters"]["command"] == "cores" {
        for contig in summary["contigs"].as_array_mut().unwrap() {
            let length = contig.get_mut("chance_length").expect("a chance length");
            *length = length.is_number().into();
        }
    }
    summary
}

#[test]
fn every_field_keeps_its_value() {
    SUMMARIES.check(|release, then, now| {
        let parse = |text| without_corrected(release, serde_json::from_str(text).unwrap());
        lost("", &parse(then), Some(&parse(now)))
    });
}

#[test]
#[ignore = "rewrites summaries.tsv; run by record.sh"]
fn record() {
    SUMMARIES.record();
}

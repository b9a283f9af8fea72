//! The names that an input has, for the message about one that it lacks.

use crate::input::fault::excerpt;

/// Names are kept until they fill this many bytes, so that memory stays flat.
const KEPT: usize = 256 << 10;
const SHOWN: usize = 3;

#[derive(Clone, Default)]
pub(crate) struct SeenNames {
    /// The first names, each with a line feed after it.
    first: String,
    count: u64,
}

impl SeenNames {
    #[inline]
    pub fn add(&mut self, name: &str) {
        self.count += 1;
        if self.first.len() < KEPT {
            self.first.extend([name, "\n"]);
        }
    }
}

/// "no record is named 'WANTED'; ", then the nearest name that the input has, or a few of them.
pub(crate) fn suggest(wanted: &str, seen: &SeenNames) -> String {
    let near = |alike: fn(&str, &str) -> bool| {
        seen.first.lines().find(|name| alike(name, wanted)).map(excerpt)
    };
    let hint = if let Some(name) = near(|a, b| without_chr(a) == without_chr(b)) {
        format!("the input has '{name}', and 'chr' is the only difference")
    } else if let Some(name) = near(|a, b| stem(a).eq_ignore_ascii_case(stem(b))) {
        format!("the nearest in the input is '{name}'")
    } else {
        let shown = seen.first.lines().take(SHOWN).map(|name| format!("'{}'", excerpt(name)));
        let shown: Vec<_> = shown.collect();
        match seen.count - shown.len() as u64 {
            _ if shown.is_empty() => "the input has no records".into(),
            0 => format!("the input has {}", shown.join(", ")),
            others => format!("the input has {} and {others} more", shown.join(", ")),
        }
    };
    format!("no record is named '{}'; {hint}", excerpt(wanted))
}

fn without_chr(name: &str) -> &str {
    name.strip_prefix("chr").unwrap_or(name)
}

/// A name without what differs between the providers of one assembly: `chr` and a version.
fn stem(name: &str) -> &str {
    let name = match name.split_at_checked(3) {
        Some((prefix, rest)) if prefix.eq_ignore_ascii_case("chr") => rest,
        _ => name,
    };
    match name.rsplit_once('.') {
        Some((accession, version)) if version.parse::<u8>().is_ok() => accession,
        _ if name == "MT" => "M",
        _ => name,
    }
}

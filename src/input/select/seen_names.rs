//! Remembers the names of the records that were read, so that the error for a missing record can
//! suggest a similar name.

use crate::input::{error::list_first_few, shorten};

/// Only the first names are kept, up to this many bytes, so that memory stays flat.
const MAX_TOTAL_NAME_BYTES: usize = 256 << 10;

#[derive(Clone, Default)]
pub(crate) struct SeenNames {
    /// The names that are kept, each followed by a line feed.
    kept: String,
    count: u64,
}

impl SeenNames {
    #[inline]
    pub fn add(&mut self, name: &str) {
        self.count += 1;
        if self.kept.len() < MAX_TOTAL_NAME_BYTES {
            self.kept.extend([name, "\n"]);
        }
    }

    /// Says that no record is named `wanted`, and gives the most similar name, or else a few names.
    pub fn explain_missing(&self, wanted: &str) -> String {
        let find = |is_similar: fn(&str, &str) -> bool| {
            self.kept.lines().find(|name| is_similar(name, wanted)).map(shorten)
        };
        let hint = if let Some(name) = find(|a, b| without_chr(a) == without_chr(b)) {
            format!("the input has '{name}', and 'chr' is the only difference")
        } else if let Some(name) =
            find(|a, b| without_chr_and_version(a).eq_ignore_ascii_case(without_chr_and_version(b)))
        {
            format!("the nearest in the input is '{name}'")
        } else {
            self.list_first()
        };
        format!("no record is named '{}'; {hint}", shorten(wanted))
    }

    fn list_first(&self) -> String {
        let names = self.kept.lines().map(|name| format!("'{}'", shorten(name)));
        match self.count {
            0 => "the input has no records".into(),
            count => format!("the input has {}", list_first_few(names, count)),
        }
    }
}

fn without_chr(name: &str) -> &str {
    name.strip_prefix("chr").unwrap_or(name)
}

/// A name without what differs between the providers of one assembly: `chr` and a version.
fn without_chr_and_version(name: &str) -> &str {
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

//! Collects the features of an entry from the lines of its feature table.
//!
//! A feature begins with its key and its location on a line that is indented a little. The rest of
//! its location, and its qualifiers such as `/gene="araC"`, follow on lines that are indented more.
//! Only the features that can be genes or parts of genes are kept, and only the qualifiers that
//! name them.

use std::mem;

use super::location::Location;
use crate::annotation::{
    notes::SeenWords,
    options::{GffOptions, GroupBy},
};
use crate::input::{
    Entry, InputError, Line, MAX_INTERVALS, MAX_LINE_BYTES, Message, Signature, line_number,
    lines::decode_name, over_limit, shorten,
};

/// Keys stand after 5 columns, and the rest of a feature after 21. A keyword that follows the
/// table, such as `CONTIG`, continues after 12.
const MAX_KEY_INDENT: usize = 11;
const TAB_WIDTH: usize = 8;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Role {
    Gene,
    /// A CDS or an RNA, which is a gene by itself if it belongs to none.
    Product,
    Messenger,
    #[default]
    Other,
}

/// A qualifier that the feature lacks is empty.
#[derive(Default)]
pub(super) struct Feature {
    pub key: String,
    pub role: Role,
    pub line: u32,
    pub location: Location,
    pub gene: String,
    pub locus_tag: String,
    label: String,
    protein_id: String,
    pub product: String,
    /// The value of the qualifier that the user groups features by.
    pub group: String,
}

impl Feature {
    pub fn name(&self) -> &str {
        let names = [&self.gene, &self.locus_tag, &self.label, &self.protein_id];
        names.into_iter().find(|name| !name.is_empty()).unwrap_or(&self.key)
    }

    fn field(&mut self, qualifier: &[u8]) -> Option<&mut String> {
        Some(match qualifier {
            b"gene" => &mut self.gene,
            b"locus_tag" => &mut self.locus_tag,
            b"label" => &mut self.label,
            b"protein_id" => &mut self.protein_id,
            b"product" => &mut self.product,
            _ => return None,
        })
    }
}

/// What the next line may continue.
#[derive(Clone, Copy, PartialEq)]
enum State {
    /// The lines above the table, or under a keyword that follows it.
    Outside,
    Location,
    Qualifier,
}

pub(super) struct FeatureTable {
    is_embl: bool,
    options: GffOptions,
    has_begun: bool,
    state: State,
    features: Vec<Feature>,
    current: Feature,
    is_current_kept: bool,
    /// The location, or the value of the latest qualifier if it is kept, as far as it has been
    /// read.
    text: Vec<u8>,
    qualifier: Qualifier,
    /// The keys that the file has, for a message.
    pub keys: SeenWords,
    /// The warning about the first damaged feature that is not kept, until it is taken.
    warning: Option<Message>,
    has_warned: bool,
}

#[derive(Default)]
struct Qualifier {
    name: Vec<u8>,
    line: u64,
    is_kept: bool,
    is_quoted: bool,
    /// Whether the value begins with a quote, and its latest line does not end with one. Quotes are
    /// not counted, because editors do not always double those inside a value.
    is_open: bool,
}

impl FeatureTable {
    pub fn new(format: Signature, options: &GffOptions) -> Self {
        Self {
            is_embl: format == Signature::Embl,
            options: options.clone(),
            has_begun: false,
            state: State::Outside,
            features: Vec::new(),
            current: Feature::default(),
            is_current_kept: false,
            text: Vec::new(),
            qualifier: Qualifier::default(),
            keys: SeenWords::default(),
            warning: None,
            has_warned: false,
        }
    }

    /// Takes any line of an entry that is not blank.
    pub fn parse_line(&mut self, line: Line) -> Result<(), InputError> {
        let (margin, rest) = match line.bytes.strip_prefix(b"FT") {
            Some(rest) if self.is_embl => (2, rest),
            _ if self.is_embl => return Ok(()),
            _ if self.has_begun => (0, line.bytes),
            _ => {
                self.has_begun = line.bytes.starts_with(b"FEATURES");
                return Ok(());
            }
        };
        let blanks = &rest[..rest.len() - rest.trim_ascii_start().len()];
        let tabs = blanks.iter().filter(|&&byte| byte == b'\t').count();
        let indent = margin + blanks.len() + tabs * (TAB_WIDTH - 1);
        let text = rest.trim_ascii();
        let is_open = self.state == State::Qualifier && self.qualifier.is_open;
        match text {
            [] | b"//" => Ok(()),
            [b'/', rest @ ..]
                if self.state != State::Outside && (!is_open || opens_quote(rest)) =>
            {
                self.end_text()?;
                self.begin_qualifier(rest, line.number)
            }
            // Some editors do not indent the later lines of a note.
            _ if indent <= MAX_KEY_INDENT && (!is_open || looks_like_feature(text)) => {
                self.end_feature()?;
                self.begin_feature(text, indent, line.number)
            }
            _ => self.continue_text(text, line.number),
        }
    }

    fn begin_feature(&mut self, text: &[u8], indent: usize, line: u64) -> Result<(), InputError> {
        let (key, location) = split_first_word(text);
        let role = match key {
            b"gene" => Role::Gene,
            b"CDS" | b"tRNA" | b"rRNA" | b"tmRNA" | b"ncRNA" | b"misc_RNA" => Role::Product,
            b"mRNA" => Role::Messenger,
            _ => Role::Other,
        };
        let is_keyword = indent == 0 && !key.iter().any(u8::is_ascii_lowercase);
        if is_keyword && role == Role::Other {
            return Ok(());
        }
        self.keys.add(key);
        let key = decode_name(key).into_owned();
        self.is_current_kept = role != Role::Other || self.options.features.contains(&key);
        self.current = Feature { key, role, line: line_number(line)?, ..Feature::default() };
        self.state = State::Location;
        self.continue_text(location, line)
    }

    fn begin_qualifier(&mut self, text: &[u8], line: u64) -> Result<(), InputError> {
        let mut halves = text.splitn(2, |&byte| byte == b'=').map(<[u8]>::trim_ascii);
        let name = halves.next().unwrap_or_default();
        let value = halves.next().unwrap_or_default();
        let is_wanted = self.current.field(name).is_some() || self.groups_by(name);
        let qualifier = &mut self.qualifier;
        name.clone_into(&mut qualifier.name);
        qualifier.line = line;
        qualifier.is_kept = self.is_current_kept && is_wanted;
        qualifier.is_quoted = value.starts_with(b"\"");
        self.state = State::Qualifier;
        self.continue_text(value.strip_prefix(b"\"").unwrap_or(value), line)
    }

    fn groups_by(&self, qualifier: &[u8]) -> bool {
        matches!(&self.options.group_by, GroupBy::Attribute(key) if key.as_bytes() == qualifier)
    }

    fn continue_text(&mut self, text: &[u8], line: u64) -> Result<(), InputError> {
        match self.state {
            State::Outside => {}
            State::Location => self.text.extend(text.iter().filter(|it| !it.is_ascii_whitespace())),
            State::Qualifier => {
                self.qualifier.is_open = self.qualifier.is_quoted && !text.ends_with(b"\"");
                if self.qualifier.is_kept {
                    self.text.extend_from_slice(text);
                    self.text.push(b' ');
                }
            }
        }
        match self.text.len() {
            ..=MAX_LINE_BYTES => Ok(()),
            _ => Err(over_limit(line, "1 MiB for a location or a qualifier")),
        }
    }

    /// Stores the location or the qualifier that has been read.
    fn end_text(&mut self) -> Result<(), InputError> {
        let fault = match self.state {
            State::Outside => None,
            State::Location => {
                let parsed = Location::parse(&self.text).map(|it| self.current.location = it);
                parsed.err().map(|cause| {
                    let text = decode_name(&self.text);
                    (self.current.line.into(), format!("location, '{}', {cause}", shorten(&text)))
                })
            }
            State::Qualifier if self.qualifier.is_open => {
                let name = decode_name(&self.qualifier.name);
                Some((self.qualifier.line, format!("/{} has no closing quote", shorten(&name))))
            }
            State::Qualifier => {
                self.store_qualifier();
                None
            }
        };
        self.text.clear();
        let Some((line, fault)) = fault else { return Ok(()) };
        let cause = format!("this {}'s {fault}", shorten(&self.current.key));
        if self.is_current_kept {
            return Err(InputError::on_line(line, cause));
        }
        if !mem::replace(&mut self.has_warned, true) {
            let text =
                format!("line {line}: {cause}; damaged features that are no genes are skipped");
            self.warning = Some(text.into());
        }
        Ok(())
    }

    /// If a feature has a qualifier twice, the first counts.
    fn store_qualifier(&mut self) {
        if !self.qualifier.is_kept {
            return;
        }
        let text = self.text.trim_ascii();
        let text = text.strip_suffix(b"\"").filter(|_| self.qualifier.is_quoted).unwrap_or(text);
        let value = decode_name(text).trim().replace("\"\"", "\"");
        if self.groups_by(&self.qualifier.name) && self.current.group.is_empty() {
            self.current.group.clone_from(&value);
        }
        if let Some(field) = self.current.field(&self.qualifier.name).filter(|it| it.is_empty()) {
            *field = value;
        }
    }

    fn end_feature(&mut self) -> Result<(), InputError> {
        self.end_text()?;
        if mem::replace(&mut self.state, State::Outside) != State::Outside && self.is_current_kept {
            if self.features.len() == MAX_INTERVALS {
                return Err(over_limit(self.current.line.into(), "100,000,000 features"));
            }
            self.features.push(mem::take(&mut self.current));
        }
        Ok(())
    }

    /// Ends the table of `entry`, and returns the features that were kept.
    pub fn take_features(&mut self, entry: &Entry) -> Result<Vec<Feature>, InputError> {
        let in_record = |error: InputError| error.in_record(entry.name, 0);
        self.end_feature().map_err(in_record)?;
        self.has_begun = false;
        for Feature { key, line, location, .. } in &mut self.features {
            location.fit(entry.length, entry.is_circular).map_err(|cause| {
                in_record(InputError::on_line(
                    (*line).into(),
                    format!("this {key}'s location {cause}"),
                ))
            })?;
        }
        Ok(mem::take(&mut self.features))
    }

    pub fn take_warnings(&mut self) -> Vec<Message> {
        self.warning.take().into_iter().collect()
    }
}

fn split_first_word(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().position(u8::is_ascii_whitespace).unwrap_or(text.len()))
}

/// Whether `text`, which follows a `/`, begins a quoted value, as `product="DNA` does. No line
/// inside another value can, because its quote would be doubled.
fn opens_quote(text: &[u8]) -> bool {
    let name_len = text.iter().take_while(|it| it.is_ascii_alphanumeric() || **it == b'_').count();
    matches!(text[name_len..], [b'=', b'"', next, ..] if name_len > 0 && next != b'"')
}

/// Whether `text` is a word, two or more blanks, and what may be the start of a location.
fn looks_like_feature(text: &[u8]) -> bool {
    let (_, rest) = split_first_word(text);
    let location = rest.trim_ascii_start();
    let operators = [&b"<"[..], b"complement(", b"join(", b"order("];
    (rest.len() - location.len() > 1 || rest.starts_with(b"\t"))
        && (location.first().is_some_and(u8::is_ascii_digit)
            || operators.iter().any(|operator| location.starts_with(operator)))
}

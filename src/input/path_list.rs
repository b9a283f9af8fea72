//! Reads the list of input files that `--files-from` names: one path on each line.
//!
//! A path may hold spaces, quotes or any other byte but a line end, so the text of a line cannot
//! show where the path ends and an editor's or a spreadsheet's additions begin. The file system
//! settles that. A line is first taken exactly as it is, and only if there is no such file is it
//! tried without surrounding blanks, quotes and empty cells.

use std::{
    io,
    path::{Path, PathBuf},
};

use super::{
    Input, ScanError,
    decode::{encoding::decode_text, text::TextReader},
    error::{InputError, shorten},
};

/// The longest line of the list, in bytes. It is far more than any system allows in a path, and
/// only stops a binary file from filling the memory.
const MAX_LINE_BYTES: usize = 1 << 16;
/// Limits on the whole list, blank lines and comments included, which stop an endless one.
const MAX_LINES: u64 = 10_000_000;
const MAX_BYTES: u64 = 1 << 30;
/// This many lines are looked up as they are read, so that a file that is no list is refused at
/// once. The rest wait for the end of the list, because looking up all the lines of an endless one
/// would take long.
const LINES_LOOKED_UP_AT_ONCE: u64 = 1000;

/// Returns the paths in the order of the list. Each of them exists, and there is at least one.
pub(crate) fn read_path_list(list: Input) -> Result<Vec<PathBuf>, ScanError> {
    let name = list.name.clone();
    let folder = list.as_path().and_then(Path::parent).map(PathBuf::from);
    let read = || {
        list.check_exists_as_file()?;
        list.read_text(|text| read_paths(text, folder.as_deref()))
    };
    read().map_err(|error| error.in_file(&name))
}

fn read_paths(
    text: &mut TextReader,
    list_folder: Option<&Path>,
) -> Result<Vec<PathBuf>, InputError> {
    let mut paths = Vec::new();
    let mut add_path = |number: u64, line: &[u8]| {
        let path = find_file(line, list_folder);
        path.map(|path| paths.extend(path)).map_err(|cause| InputError::on_line(number, cause))
    };
    let mut line = Vec::new();
    // The lines that wait, each followed by a line feed, and their numbers.
    let mut waiting = Vec::new();
    let mut waiting_numbers = Vec::new();
    loop {
        // Lists that were joined with `cat` can have a byte-order mark on any line.
        text.skip_byte_order_mark()?;
        let Some(first) = text.next_byte()? else { break };
        let number = text.line();
        if number > MAX_LINES || text.offset() > MAX_BYTES {
            let cause = "the list is over the limit of 10,000,000 lines or 1 GiB";
            return Err(InputError::on_line(number, cause));
        }
        if matches!(first, b'\n' | b'\r') {
            text.skip_byte();
            continue;
        }
        read_line(text, &mut line)?;
        if number <= LINES_LOOKED_UP_AT_ONCE {
            add_path(number, &line)?;
        } else {
            waiting.extend(line.iter().chain(b"\n"));
            waiting_numbers.push(number);
        }
    }
    let mut lines = waiting_numbers.into_iter().zip(waiting.split(|&byte| byte == b'\n'));
    lines.try_for_each(|(number, line)| add_path(number, line))?;
    match paths.is_empty() {
        true => Err(InputError::new("the list names no file; give one path on each line")),
        false => Ok(paths),
    }
}

fn read_line(text: &mut TextReader, line: &mut Vec<u8>) -> Result<(), InputError> {
    let number = text.line();
    line.clear();
    text.for_each_piece_of_line(|piece| {
        line.extend_from_slice(piece);
        let cause = if piece.contains(&0) {
            "a NUL byte; give one path on each line, as `find` does without -print0"
        } else if line.len() > MAX_LINE_BYTES {
            "the line is too long for a path"
        } else {
            return Ok(());
        };
        Err(InputError::on_line(number, cause))
    })
}

/// Returns the file that `line` names, or `None` for a blank line or a comment.
fn find_file(line: &[u8], list_folder: Option<&Path>) -> Result<Option<PathBuf>, String> {
    let text = decode_text(line);
    let trimmed = text.trim_matches(is_blank);
    let cleaned = unquote(trimmed.trim_end_matches(|c| is_blank(c) || ",;".contains(c)));
    if cleaned.is_empty() {
        return Ok(None);
    }
    let candidates = [exact_path(line), trimmed.into(), PathBuf::from(&cleaned)];
    for path in candidates {
        match path.metadata() {
            Ok(file) if file.is_dir() => {
                return Err(format!("'{cleaned}' is a directory; list the sequence files in it"));
            }
            // `./-` keeps a file of that name from being taken for standard input.
            Ok(_) if path == Path::new("-") => return Ok(Some("./-".into())),
            Ok(_) => return Ok(Some(path)),
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
                return Err(format!("'{cleaned}': {error}"));
            }
            Err(_) => {}
        }
    }
    match cleaned.starts_with('#') {
        true => Ok(None),
        false => Err(explain_missing(&cleaned, list_folder)),
    }
}

/// White space, and the invisible characters that come with text copied from a page.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}' | '\u{1a}')
}

/// Removes the quotes that CSV, R and a file manager's "copy as path" put around a path.
fn unquote(text: &str) -> String {
    let inside = |quote: char| text.strip_prefix(quote)?.strip_suffix(quote);
    match inside('"') {
        Some(inside) => inside.replace("\"\"", "\""),
        None => inside('\'').unwrap_or(text).into(),
    }
}

#[cfg(unix)]
fn exact_path(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn exact_path(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

fn explain_missing(path: &str, list_folder: Option<&Path>) -> String {
    let mut cells = path.split(['\t', ',', ';']);
    let advice = if path.starts_with(['>', '@']) {
        "this looks like sequence; name such a file with no option before it"
    } else if list_folder.is_some_and(|folder| folder.join(path).exists()) {
        "it is beside the list, but paths are relative to the current folder"
    } else if cells.any(|cell| Path::new(&unquote(cell.trim())).is_file()) {
        "the line has several columns; keep only the column of paths, as `cut` does"
    } else if path.starts_with('~') || path.contains(['*', '$']) {
        "~, * and $ are not expanded in a list"
    } else {
        "give one path on each line, with no header"
    };
    // Paths in a list often differ only at their ends, which `shorten` would cut off. So the
    // message shows the whole path, unless it is absurdly long.
    let shown = if path.len() > 1000 { shorten(path) } else { path.into() };
    format!("there is no file '{shown}'; {advice}")
}

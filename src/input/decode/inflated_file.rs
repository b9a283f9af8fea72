//! The whole text of a small gzip file, which a thread has inflated before the scan reached it.
//!
//! It comes from the same decoder as any other input. If anything is wrong with the file, the text
//! is dropped, and the scan reports the fault when it reads the file in its turn.

use std::{
    fs::File,
    io::{self, Read, Seek},
    ops::Range,
    path::Path,
    sync::Arc,
};

use super::{compression, random_access::read_at, text::TextReader};
use crate::input::change::ChangeWatch;

/// The limit on both the file and its text. Bacterial genomes fit in it.
const MAX_LEN: u64 = 16 << 20;

#[derive(Clone, Default)]
pub(crate) struct InflatedFile {
    /// Clones share this buffer. Once they have all been dropped, `load` reuses it for another
    /// file.
    buffer: Arc<Vec<u8>>,
    unread: Range<usize>,
    pub compressed_len: usize,
}

impl InflatedFile {
    /// Replaces the text with that of the file at `path`. Returns `None` unless that is a small,
    /// intact gzip file.
    pub fn load(&mut self, path: &Path) -> Option<()> {
        // A named pipe must not be opened: that could block, and its data can be read only once.
        let metadata = path.metadata().ok().filter(|it| it.is_file() && it.len() <= MAX_LEN)?;
        let file = File::open(path).ok()?;
        let watch = ChangeWatch::new(&file).ok()?;
        let len =
            stated_text_len(&file, metadata.len()).filter(|len| (1..=MAX_LEN).contains(len))?;
        let len = len as usize;
        if Arc::get_mut(&mut self.buffer).is_none_or(|buffer| buffer.len() < len) {
            self.buffer = Arc::new(vec![0; len.next_power_of_two()]);
        }
        let (mut text, _) = compression::decompress(TextReader::new(Box::new(file))).ok()?;
        text.read_exact(&mut Arc::get_mut(&mut self.buffer)?[..len]).ok()?;
        self.unread = 0..len;
        self.compressed_len = metadata.len() as usize;
        // The checksum is verified only when the end is reached.
        (text.next_byte().ok()?.is_none() && watch.check().is_ok()).then_some(())
    }
}

impl Read for InflatedFile {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let len = (&self.buffer[self.unread.clone()]).read(out)?;
        self.unread.start += len;
        Ok(len)
    }
}

/// The length of the text, as the last four bytes of a gzip file state it. That is only the length
/// of the last member, so it is 0 for BGZF, whose blocks are inflated on many threads anyway.
fn stated_text_len(mut file: &File, file_len: u64) -> Option<u64> {
    let mut magic = [0; 2];
    let mut stated_len = [0; 4];
    // `/dev/stdin` can open a file that is already partly read.
    let is_at_start = file.stream_position().ok()? == 0;
    read_at(file, &mut magic, 0).ok()?;
    read_at(file, &mut stated_len, file_len.checked_sub(4)?).ok()?;
    (is_at_start && magic == [0x1f, 0x8b]).then_some(u32::from_le_bytes(stated_len).into())
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Write;

    use flate2::{Compression, GzBuilder};

    use super::*;

    fn gzip(header: GzBuilder, text: &[u8]) -> Vec<u8> {
        let mut encoder = header.write(Vec::new(), Compression::fast());
        encoder.write_all(text).unwrap();
        encoder.finish().unwrap()
    }

    #[test]
    fn only_a_single_small_member_is_inflated_and_the_buffer_is_used_again() {
        let mut inflated = InflatedFile::default();
        let mut load = |bytes: &[u8]| {
            let mut file = tempfile::NamedTempFile::new().unwrap();
            file.write_all(bytes).unwrap();
            inflated.load(file.path())?;
            assert_eq!(inflated.compressed_len, bytes.len());
            Some((io::read_to_string(inflated.clone()).unwrap(), inflated.buffer.as_ptr()))
        };
        let member = gzip(GzBuilder::new().filename("a.fa"), b">a\nGGCCAT\n");
        let (text, buffer) = load(&member).unwrap();
        assert_eq!(text, ">a\nGGCCAT\n");
        assert_eq!(load(&gzip(GzBuilder::new(), b">b\nG\n")), Some((">b\nG\n".into(), buffer)));
        for other in [
            member.repeat(2),
            [&member[..], b"\n"].concat(),
            gzip(GzBuilder::new(), &member),
            gzip(GzBuilder::new().extra(b"BC\x02\0\0\0"), b">a\nG\n"),
            gzip(GzBuilder::new(), &vec![b'A'; MAX_LEN as usize + 1]),
            b">a\nG\n".to_vec(),
        ] {
            assert_eq!(load(&other), None);
        }
    }
}

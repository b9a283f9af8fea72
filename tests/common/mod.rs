//! What the integration tests share.

pub mod annotations;
pub mod compress;
pub mod formats;
pub mod generate;
pub mod letters;
pub mod plain_fasta;
pub mod records;
pub mod reference;

use std::{
    fs,
    io::{self, Read, Write},
    path::PathBuf,
    process::Command,
    sync::mpsc,
    thread,
    time::Duration,
};

use gcsweep::{Input, Scan, ScanError};
use tempfile::TempDir;

/// A name, then start, end, GC count and AT count.
pub type Row = (String, [u64; 4]);

pub fn rows(scan: &Scan, input: Input) -> Result<Vec<Row>, String> {
    let mut rows = Vec::new();
    let scanned = scan.run([input], |record| {
        let row =
            |r: gcsweep::Region| (record.name().into(), [r.start, r.end, r.gc_count, r.at_count]);
        rows.extend(record.regions().map(row));
        Ok::<_, ScanError>(())
    });
    scanned.map(|()| rows).map_err(|error| error.to_string())
}

pub fn in_memory(bytes: &[u8]) -> Input {
    Input::reader("in", io::Cursor::new(bytes.to_vec()))
}

/// An input that gives the reader's buffer an edge at `edge`.
pub fn split_at(bytes: &[u8], edge: usize) -> Input {
    let [first, second] =
        [&bytes[..edge], &bytes[edge..]].map(|part| io::Cursor::new(part.to_vec()));
    Input::reader("in", first.chain(second))
}

pub fn test_data(name: &str) -> String {
    format!("{}/test-data/{name}", env!("CARGO_MANIFEST_DIR"))
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn bgzf(bytes: &[u8]) -> Vec<u8> {
    let mut writer = noodles::bgzf::io::Writer::new(Vec::new());
    writer.write_all(bytes).unwrap();
    writer.finish().unwrap()
}

/// Runs `work` on another thread, and fails if it does not return.
pub fn without_hanging<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    /// Reached only if the test fails.
    const PATIENCE: Duration = Duration::from_secs(120);
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(work()));
    receiver.recv_timeout(PATIENCE).expect("the work hung or panicked")
}

/// How a run of the command ended.
#[derive(Debug)]
pub struct Ran {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    /// The output of a run that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, Some(0), "{self:?}");
        self.stdout
    }

    /// Asserts the exit code, and that standard error holds each of `parts`.
    #[track_caller]
    pub fn ends(&self, code: i32, parts: &[&str]) {
        assert_eq!(self.code, Some(code), "{self:?}");
        parts
            .iter()
            .for_each(|part| assert!(self.stderr.contains(part), "no {part:?} in {self:?}"));
    }

    pub fn warnings(&self) -> usize {
        self.stderr.matches("warning:").count()
    }
}

/// A temporary folder to run the command in.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, bytes)| folder.write(name, bytes));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: &[u8]) {
        fs::write(self.path(name), bytes).unwrap();
    }

    /// Writes the `.fai` index of the FASTA file `name`.
    pub fn index_fasta(&self, name: &str) {
        let index = noodles::fasta::fs::index(self.path(name)).unwrap();
        noodles::fasta::fai::fs::write(self.path(&format!("{name}.fai")), &index).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The command, with `arguments` split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gcsweep"));
        command.args(arguments.split(' ')).current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        finish(self.command(arguments), b"")
    }

    /// Runs a line of bash, in which `gcsweep` is the command under test.
    pub fn shell(&self, line: &str) -> Ran {
        let mut command = Command::new("bash");
        let script = format!("set -o pipefail; gcsweep() {{ \"$GCSWEEP\" \"$@\"; }}; {line}");
        command.args(["-c", &script]).env("GCSWEEP", env!("CARGO_BIN_EXE_gcsweep"));
        command.current_dir(self.0.path());
        finish(command, b"")
    }
}

/// Runs the command with `input` on standard input.
pub fn pipe(arguments: &str, input: &[u8]) -> Ran {
    let folder = Folder::with(&[]);
    finish(folder.command(arguments), input)
}

fn finish(command: Command, input: &[u8]) -> Ran {
    let output = assert_cmd::Command::from_std(command).write_stdin(input).output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ran { code: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

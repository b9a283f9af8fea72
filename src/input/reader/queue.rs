//! The inputs that are still to be read. Idle threads inflate the next few small gzip files.
//!
//! Inflating is most of the work of reading such a file, and is all that is done ahead. The text is
//! still parsed one file at a time, so names, warnings and errors keep their order.
//!
//! Nothing is read ahead past a pipe, because the program that feeds the pipe may still be writing
//! the later files. So the inputs are taken in *runs*, each of which ends with a pipe or with the
//! last input.

use std::{path::PathBuf, vec};

use crate::input::{Input, InputFormat, decode::inflated_file::InflatedFile};
use crate::parallel::{Bottleneck, Prefetcher, reading_threads};

/// How many files are inflated ahead for each thread. Each takes up to 16 MiB for its text, and is
/// open only while it is being loaded.
const FILES_AHEAD_PER_THREAD: usize = 2;

pub(super) struct InputQueue {
    inputs: vec::IntoIter<Input>,
    may_be_compressed: bool,
    /// `None` between runs.
    run: Option<Run>,
    current: InflateJob,
}

struct Run {
    inputs_left: usize,
    /// Yields one job for each input, in order, even for an input that cannot be inflated ahead.
    preloads: Prefetcher<InflateJob>,
}

#[derive(Default)]
struct InflateJob {
    /// The file to load. Once the job has run, this stays `Some` only if `inflated` holds its text.
    path: Option<PathBuf>,
    inflated: InflatedFile,
}

impl InputQueue {
    pub fn new(inputs: Vec<Input>, format: InputFormat) -> Self {
        Self {
            inputs: inputs.into_iter(),
            may_be_compressed: format != InputFormat::Bytes,
            run: None,
            current: InflateJob::default(),
        }
    }

    pub fn names(&self) -> Vec<String> {
        self.inputs.as_slice().iter().map(|input| input.name.clone()).collect()
    }

    /// Begins the run that starts with the next input.
    fn begin_run(&self) -> Run {
        let inputs = self.inputs.as_slice();
        let is_pipe = |input: &Input| !input.as_path().is_some_and(|path| path.is_file());
        let len = inputs.iter().position(is_pipe).map_or(inputs.len(), |pipe| pipe + 1);
        let is_worthwhile = self.may_be_compressed && len > 1 && reading_threads() > 1;
        let path_of = |input: &Input| input.as_path().filter(|_| is_worthwhile).map(Into::into);
        let mut paths = inputs[..len].iter().map(path_of).collect::<Vec<_>>().into_iter();
        let assign_path = move |preload: &mut InflateJob| preload.path = paths.next().flatten();
        let load = |InflateJob { path, inflated }: &mut InflateJob| {
            path.take_if(|path| inflated.load(path).is_none());
        };
        let mut preloads = Prefetcher::new(Bottleneck::ParallelStage, assign_path, load);
        if is_worthwhile {
            preloads.work_ahead(FILES_AHEAD_PER_THREAD * reading_threads());
        }
        Run { inputs_left: len, preloads }
    }
}

impl Iterator for InputQueue {
    type Item = Input;

    fn next(&mut self) -> Option<Input> {
        let mut run = self.run.take().unwrap_or_else(|| self.begin_run());
        let mut input = self.inputs.next()?;
        run.preloads.next(&mut self.current);
        run.inputs_left -= 1;
        self.run = (run.inputs_left > 0).then_some(run);
        input.inflated = self.current.path.is_some().then(|| self.current.inflated.clone());
        Some(input)
    }
}

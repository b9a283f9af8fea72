//! Measures the background of each assembly, and notices if the files of one look like different
//! genomes. Most of one genome would then be taken for a single rich or poor domain.

use super::{
    DomainOptions,
    background::{Background, BlockHistograms},
};
use crate::{
    input::{Advice, Message},
    scan::assembly::ScanContext,
};

/// A smaller file, such as a plasmid, may well differ from the genome that it belongs to.
const MIN_BASES_OF_GENOME: u64 = 100_000;

#[derive(Default)]
pub(super) struct BackgroundMeter {
    /// The blocks of the current file, and those of the assembly's earlier files.
    pub file: BlockHistograms,
    earlier: BlockHistograms,
    input: usize,
    file_count: usize,
    /// The input and the background of each file that is large enough to be a genome.
    genomes: Vec<(usize, Background)>,
}

impl BackgroundMeter {
    /// Says which input the next blocks are from.
    pub fn set_input(&mut self, input: usize) {
        if input != self.input {
            self.end_file();
            self.input = input;
        }
    }

    fn end_file(&mut self) {
        self.file_count += usize::from(self.file.counted() > 0);
        if self.file.counted() >= MIN_BASES_OF_GENOME {
            self.genomes.extend(self.file.background(None).map(|own| (self.input, own)));
        }
        self.earlier.take_from(&mut self.file);
    }

    /// The background of the assembly, or `None` if it has no counted base. The next blocks begin
    /// another.
    pub fn end_assembly(
        &mut self,
        options: &DomainOptions,
        context: ScanContext,
    ) -> Option<Background> {
        self.end_file();
        let shared = self.earlier.background(options.background);
        let shared_gc = shared.map_or(0.0, |shared| shared.gc_fraction());
        let distance = |(_, own): &(usize, Background)| (own.gc_fraction() - shared_gc).abs();
        let furthest = self.genomes.iter().rev().max_by(|a, b| distance(a).total_cmp(&distance(b)));
        if let Some((&(input, own), shared)) = furthest.zip(shared)
            && self.file_count > 1
            && options.background.is_none()
            && shared.differs_by(&own, options.contrast)
        {
            let text = format!(
                "{}: its own background is {:.1}% GC, but all the files are read as one assembly, \
                 whose background is {:.1}%",
                context.input_names[input],
                own.gc_percent(),
                shared.gc_percent()
            );
            context.observer.warn(Message::new(text, Advice::BackgroundPerFile));
        }
        self.earlier.clear();
        self.genomes.clear();
        self.file_count = 0;
        shared
    }
}

//! Feeds the spool to bigtools, which reads it twice: for the data, then for the zoom levels.

use std::io;

use bigtools::{BBIDataProcessor, BBIDataSource, BBIProcessError, ProcessDataError};
use tokio::{runtime::Runtime, task::yield_now};

use super::spool::{Row, Spool};

pub(super) struct Source<'a, T> {
    pub spool: &'a Spool,
    pub convert: fn(Row) -> io::Result<T>,
    /// Whether to present the row before each gap as a last row. That closes the open zoom
    /// records; bigtools would otherwise spread the next value of a bigWig back over the gap.
    pub stop_at_gaps: bool,
}

impl<T> Source<'_, T> {
    async fn feed(
        &self,
        rows: impl Iterator<Item = io::Result<Row>>,
        processor: &mut impl BBIDataProcessor<Value = T>,
    ) -> Result<(), ProcessDataError> {
        let mut held: Option<(u32, T)> = None;
        for row in rows {
            let row = row?;
            let (start, end, value) = (row.start, row.end, (self.convert)(row)?);
            if let Some((held_end, held)) = held {
                let stops = self.stop_at_gaps && held_end < start;
                processor.do_process(held, (!stops).then_some(&value)).await?;
            }
            held = Some((end, value));
        }
        let Some((_, last)) = held else { return Ok(()) };
        processor.do_process(last, None).await
    }
}

impl<T> BBIDataSource for Source<'_, T> {
    type Value = T;
    type Error = io::Error;

    fn process_to_bbi<
        P: BBIDataProcessor<Value = T> + Send + 'static,
        Start: FnMut(String) -> Result<P, ProcessDataError>,
        Advance: FnMut(P),
    >(
        &mut self,
        runtime: &Runtime,
        start: &mut Start,
        advance: &mut Advance,
    ) -> Result<(), BBIProcessError<io::Error>> {
        runtime.block_on(async {
            for (name, sequence) in self.spool.sequences() {
                let mut processor = start(name.clone())?;
                self.feed(self.spool.replay(sequence)?, &mut processor).await?;
                advance(processor);
                // A sequence's buffers are freed only when its tasks get a turn.
                yield_now().await;
            }
            Ok(())
        })
    }
}

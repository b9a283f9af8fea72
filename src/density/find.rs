//! What the searches that give many spans have in common.

use super::{Bits, Span, Spread};

/// A search that gives many spans, in order of start.
pub(crate) trait Find: Sync {
    /// Working memory, kept from one span to the next.
    type Scratch: Default;

    /// Cuts `span` into consecutive pieces, such that [`find`](Self::find) on each piece alone
    /// gives exactly what it gives on `span`. There is one piece if there is no safe cut.
    fn pieces(&self, bits: &Bits, span: Span, spread: impl Spread) -> Vec<Span>;

    /// Calls `emit` for each result in `span`, in order, as it goes.
    fn find(
        &self,
        bits: &Bits,
        span: Span,
        scratch: &mut Self::Scratch,
        emit: &mut dyn FnMut(Span),
    );

    /// Every result in `span`.
    fn find_all(&self, bits: &Bits, span: Span) -> Vec<Span> {
        let mut found = Vec::new();
        self.find(bits, span, &mut Self::Scratch::default(), &mut |span| found.push(span));
        found
    }
}

//! Finds the few words in which a core of at least two words' length can start.
//!
//! Every prefix of a core rises. So if one starts in a word, the walk is above that word's low at
//! the start of each later word that the least length is sure to reach. The test is local: it needs
//! no outline, and only the lows.
//!
//! Invariant: every core that starts before `done` has been emitted, and none crosses it.

use super::excursions::Excursions;
use crate::density::{Span, tuned::words::Words};

/// Emits the cores of `span`, for a least length from two words to half a batch.
pub(super) fn search(excursions: &mut Excursions, span: Span) {
    let (walk, apart) = (excursions.walk, excursions.min_len / 64);
    let (mut words, mut distances) = (Words::default(), [0; Words::MOST + 1]);
    let (mut start, mut done) = (span.start, span.start);
    while span.end - start >= excursions.min_len {
        let count = Words::MOST.min((span.end - start) / 64);
        words.trace::<false>(walk, start, count);
        let mut distance = 0;
        for (after, &net) in distances[1..].iter_mut().zip(&words.net[..count]) {
            distance += i64::from(net);
            *after = distance;
        }
        let tested = count + 1 - apart;
        let ends = distances[apart..][..tested].iter();
        for (index, ((&from, &fall), &to)) in
            distances.iter().zip(&words.fall).zip(ends).enumerate()
        {
            let low = from - i64::from(fall);
            if to > low {
                let word = start + 64 * index..start + 64 * (index + 1);
                if word.end > done && distances[index + 1..index + apart].iter().all(|&d| d > low) {
                    done = excursions.search_until(word.start.max(done)..span.end, word.end);
                }
            }
        }
        start = done.max(start + 64 * tested);
    }
}

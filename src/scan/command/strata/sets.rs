//! Sets of bases, as intervals in order that neither overlap nor touch.

use std::ops::Range;

pub(super) type Set = Vec<Range<u64>>;

/// Joins `intervals`, which come in order of start, where they are at most `distance` apart.
pub(super) fn join(intervals: impl IntoIterator<Item = Range<u64>>, distance: u64) -> Set {
    let mut set = Set::new();
    for interval in intervals.into_iter().filter(|interval| !interval.is_empty()) {
        match set.last_mut() {
            Some(last) if interval.start <= last.end + distance => {
                last.end = last.end.max(interval.end)
            }
            _ => set.push(interval),
        }
    }
    set
}

pub(super) fn union(first: &Set, second: &Set) -> Set {
    let mut all = [&first[..], second].concat();
    all.sort_by_key(|interval| interval.start);
    join(all, 0)
}

pub(super) fn without(set: &Set, holes: &Set) -> Set {
    let (mut left, mut holes) = (Set::new(), &holes[..]);
    for mut interval in set.iter().cloned() {
        while let Some(hole) = holes.first().filter(|hole| hole.start < interval.end) {
            if interval.start < hole.start {
                left.push(interval.start..hole.start);
            }
            interval.start = interval.start.max(hole.end);
            // A hole that runs on may reach the next interval too.
            if hole.end > interval.end {
                break;
            }
            holes = &holes[1..];
        }
        if !interval.is_empty() {
            left.push(interval);
        }
    }
    left
}

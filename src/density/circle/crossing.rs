//! The region of the greedy choice that crosses the joint of a line.
//!
//! Until such a region is taken, each side makes the choices that it would make alone, and those
//! narrow the free stretch around the joint. The only ones that do are longer than all between
//! them and the joint: call them *walls*. A region across the joint has the greatest start in its
//! record of all that are as long, so it loses every tie. It is therefore taken as soon as the free
//! stretch holds any region longer than the next wall.
//!
//! Cost: the regions of both sides, as far as a region across the joint could reach. Then a search
//! for each wall, within that wall's length of the joint, which is linear in all.

use super::crosses;
use crate::density::{
    Bits, Find, Span, Spread,
    range::{Between, Scratch},
};

/// The piece of `line` that `joint` lies inside. No result crosses the joint if there is none.
pub(super) fn piece(
    search: &impl Find,
    line: &Bits,
    joint: usize,
    spread: impl Spread,
) -> Option<Span> {
    search.pieces(line, 0..line.len(), spread).into_iter().find(|piece| crosses(piece, joint))
}

pub(super) fn region(
    between: &Between,
    line: &Bits,
    joint: usize,
    scratch: &mut Scratch,
    spread: impl Spread,
) -> Option<Span> {
    let (piece, mut free) = (piece(between, line, joint, spread)?, None);
    between.for_each_stretch(line, piece, &mut Default::default(), &mut |stretch| {
        if crosses(&stretch, joint) {
            free = Some(stretch);
        }
    });
    let mut free = free?;
    let mut walls = walls(between, line, free.clone(), joint, scratch);
    loop {
        let wall = walls.pop();
        let min_len = wall.as_ref().map_or(0, Span::len) + 1;
        let found = between.longest_from(line, free.clone(), min_len, scratch, spread);
        if found.is_some() {
            return found;
        }
        let wall = wall?;
        if wall.end <= joint {
            free.start = free.start.max(wall.end);
        } else {
            free.end = free.end.min(wall.start);
        }
        // Nothing that is left is longer than the wall.
        free = free.start.max(joint.saturating_sub(wall.len()))..free.end.min(joint + wall.len());
    }
}

/// The walls on both sides of `joint`, shortest first.
fn walls(
    between: &Between,
    line: &Bits,
    span: Span,
    joint: usize,
    scratch: &mut Scratch,
) -> Vec<Span> {
    let (mut left, mut right) = (Vec::<Span>::new(), Vec::<Span>::new());
    between.find(line, span.start..joint, scratch, &mut |region| {
        left.truncate(left.partition_point(|wall| wall.len() > region.len()));
        left.push(region);
    });
    between.find(line, joint..span.end, scratch, &mut |region| {
        if right.last().is_none_or(|wall| wall.len() < region.len()) {
            right.push(region);
        }
    });
    left.append(&mut right);
    left.sort_by_key(Span::len);
    left
}

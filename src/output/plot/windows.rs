//! Chooses the windows of the curves.
//!
//! The choice depends on the most bases along one strip, called the *span*, which is known only
//! when the input ends. But the span only grows, and the step with it. So each record is counted in
//! cells whose size divides every step that may yet be chosen.

use super::FigurePlan;
use crate::{output::drawing::axis::round_up_to_1_2_5, scan::WindowGrid};

/// A window is at least this many millimetres of the figure's width.
const MIN_WINDOW_WIDTH: f64 = 0.36;
/// Short windows show mostly noise. So a window has at least each of these lengths, as far as the
/// span then holds this many windows.
const LEAST_SIZES: [(u64, u64); 2] = [(1000, 60), (20, 10)];
/// Windows overlap, which makes a smoother curve, unless the span holds more than
/// `MAX_OVERLAPPING`.
const STEPS_PER_WINDOW: u64 = 5;
const MAX_OVERLAPPING: u64 = 5000;

pub fn grid(plan: &FigurePlan, span: u64) -> WindowGrid {
    let visible = (span as f64 * MIN_WINDOW_WIDTH / plan.width) as u64;
    let least_sizes = LEAST_SIZES.map(|(size, count)| size.min(span / count));
    let chosen = round_up_to_1_2_5(least_sizes.into_iter().fold(visible, u64::max));
    let size = plan.window.unwrap_or(chosen);
    let overlaps = size.is_multiple_of(STEPS_PER_WINDOW) && span / size <= MAX_OVERLAPPING;
    WindowGrid { size, step: if overlaps { size / STEPS_PER_WINDOW } else { size } }
}

/// A size that divides the step for `span`, and that for any longer span.
pub fn cell_size(plan: &FigurePlan, span: u64) -> u64 {
    let step = grid(plan, span).step;
    // The steps that are chosen are 1, 2 or 4 for the least spans, and then 10, 20, 40, 100 and so
    // on.
    let power = 10u64.pow(step.ilog10());
    match plan.window {
        Some(_) => step,
        None if step > power && power >= 10 => 2 * power,
        None => power,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::{OutputTarget, PictureFormat};

    #[test]
    fn a_cell_divides_the_step_of_every_longer_span() {
        let spans = std::iter::successors(Some(1u64), |span| Some(span + span / 7 + 1));
        let spans: Vec<_> = spans.take_while(|&span| span < 1 << 41).collect();
        for (width, window) in [(50.0, None), (180.0, None), (1000.0, None), (180.0, Some(35))] {
            let plan = FigurePlan {
                target: OutputTarget::Stdout,
                format: PictureFormat::Svg,
                layout: None,
                tracks: None,
                regions: Default::default(),
                shown: Vec::new(),
                window,
                title: None,
                width,
            };
            for (index, &span) in spans.iter().enumerate() {
                let cell = cell_size(&plan, span);
                let divides = |&later: &u64| grid(&plan, later).step.is_multiple_of(cell);
                assert!(spans[index..].iter().all(divides), "{span} at {width} mm");
            }
        }
    }
}

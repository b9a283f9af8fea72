//! The chance length: about how long the longest region would be in a random sequence.
//!
//! Take n independent bases of GC p, and a threshold θ. A stretch of L bases meets θ with a
//! probability that falls as exp(−L·D), where D is the Kullback–Leibler divergence of θ from p. So
//! the longest such stretch has about ln n / D bases, which is the Erdős–Rényi law.
//!
//! A core is rarer, because its running score must also stay between its first and last values.
//! Treating the score as a Brownian motion, that costs a further factor of exp(−a·∛(L·D)), with
//! a = 1.5·∛(2π²). The sequence offers about n·D independent tries, so the longest core solves
//! L·D + a·∛(L·D) = ln(n·D) + c. The constant c is fitted to simulations.

use std::f64::consts::PI;

use super::Threshold;

/// The constant c in the formula above. It is fitted so that the estimate is the median length of
/// the longest core.
const CORE_OFFSET: f64 = 1.5;

/// Takes a threshold, and the numbers of ones and zeros in a sequence.
pub(crate) type ChanceModel = fn(Threshold, u64, u64) -> Option<f64>;

/// Returns `None` where the formulas, which describe rare stretches, do not apply: if the whole
/// sequence meets the threshold, if its bits are all alike, or if the length exceeds its own.
pub(crate) fn of_region(threshold: Threshold, ones: u64, zeros: u64) -> Option<f64> {
    let ratio = threshold.ratio();
    let density_to_threshold = (u128::from(ones) * u128::from(ratio.denominator()))
        .cmp(&(u128::from(ones + zeros) * u128::from(ratio.numerator())));
    let is_met = match threshold {
        Threshold::AtLeast(_) => density_to_threshold.is_ge(),
        Threshold::AtMost(_) => density_to_threshold.is_le(),
        Threshold::Exactly(_) => density_to_threshold.is_eq(),
    };
    let bases = (ones + zeros) as f64;
    let length = bases.ln() / divergence(ratio.as_float(), ones as f64 / bases);
    (ones > 0 && zeros > 0 && !is_met && (0.0..=bases).contains(&length)).then_some(length)
}

pub(crate) fn of_core(threshold: Threshold, ones: u64, zeros: u64) -> Option<f64> {
    of_region(threshold, ones, zeros)?;
    let bases = (ones + zeros) as f64;
    let density = ones as f64 / bases;
    match threshold {
        Threshold::AtMost(ratio) => longest_core(bases, 1.0 - density, 1.0 - ratio.as_float()),
        _ => longest_core(bases, density, threshold.ratio().as_float()),
    }
}

/// The Kullback–Leibler divergence of the share `target` from the share `background`.
fn divergence(target: f64, background: f64) -> f64 {
    let term = |p: f64, q: f64| if p == 0.0 { 0.0 } else { p * (p / q).ln() };
    term(target, background) + term(1.0 - target, 1.0 - background)
}

/// The median length of the longest core in a random sequence of `bases` bases. The wanted bases,
/// GC or AT, make up the share `background` of the sequence, and must exceed the higher share
/// `target` in a core. Returns `None` for a `target` of 1, which no stretch can exceed.
fn longest_core(bases: f64, background: f64, target: f64) -> Option<f64> {
    if target == 1.0 {
        return None;
    }
    let divergence = divergence(target, background);
    let a = 1.5 * (2.0 * PI * PI).cbrt();
    let log_tries = (bases * divergence).ln() + CORE_OFFSET;
    // Cardano's formula gives the one real root of u³ + a·u = `log_tries`, where u³ is L·D.
    let radical = (log_tries.powi(2) / 4.0 + a.powi(3) / 27.0).sqrt();
    let root = (radical + log_tries / 2.0).cbrt() - (radical - log_tries / 2.0).cbrt();
    // An unbroken run of wanted bases lies in a core at any threshold. At high thresholds the
    // longest run is the longest core, and is too short to be treated as a Brownian motion.
    let longest_run = (bases * (1.0 - background)).ln() / -background.ln();
    Some((root.powi(3) / divergence).max(longest_run).max(1.0))
}

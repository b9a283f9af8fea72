//! Detects the processor's extra instructions, and runs ordinary code with them.
#![allow(unsafe_code)]

use std::sync::LazyLock;

/// A set of vector instructions that the kernels are written for.
#[derive(Clone, Copy)]
pub(crate) enum InstructionSet {
    /// AVX-512 with BW, VBMI, VBMI2 and VPOPCNTDQ, and all of `Avx2`, as on Ice Lake and Zen 4.
    /// This excludes earlier AVX-512 processors, which lower their clock speed for wide vectors.
    #[cfg(target_arch = "x86_64")]
    Avx512,
    /// AVX2, BMI1, BMI2 and POPCNT. BMI2's `pext` is worth using only where it is fast.
    #[cfg(target_arch = "x86_64")]
    Avx2 {
        uses_pext: bool,
    },
    /// NEON, on a little-endian processor.
    #[cfg(target_arch = "aarch64")]
    Neon,
    Portable,
}

/// Proves that the processor has an instruction set, because only this module creates one.
#[derive(Clone, Copy)]
pub(crate) struct Supported(InstructionSet);

impl Supported {
    #[inline]
    pub fn fastest() -> Self {
        static FASTEST: LazyLock<Supported> = LazyLock::new(|| Supported::all()[0]);
        *FASTEST
    }

    /// Every set that this processor has, fastest first.
    pub fn all() -> Vec<Self> {
        let mut sets = Vec::new();
        #[cfg(target_arch = "x86_64")]
        if has_avx2() {
            let has_avx512 = is_x86_feature_detected!("avx512bw")
                && is_x86_feature_detected!("avx512vbmi")
                && is_x86_feature_detected!("avx512vbmi2")
                && is_x86_feature_detected!("avx512vpopcntdq");
            sets.extend(has_avx512.then_some(InstructionSet::Avx512));
            let choices = [has_fast_pext(), !has_fast_pext()];
            sets.extend(choices.map(|uses_pext| InstructionSet::Avx2 { uses_pext }));
        }
        #[cfg(target_arch = "aarch64")]
        if cfg!(target_endian = "little") && std::arch::is_aarch64_feature_detected!("neon") {
            sets.push(InstructionSet::Neon);
        }
        sets.push(InstructionSet::Portable);
        sets.into_iter().map(Self).collect()
    }

    pub fn get(self) -> InstructionSet {
        self.0
    }
}

/// Runs `work`, compiled with AVX2, BMI and POPCNT if this is an x86-64 processor that has them.
///
/// Only code that is inlined into `work` uses those instructions, so `work` and its hot callees
/// must be `#[inline(always)]`.
#[inline(always)]
pub(crate) fn with_cpu_features<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if has_avx2() {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn run<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `has_avx2` has detected each feature that `run` is compiled for.
        return unsafe { run(work) };
    }
    work()
}

/// Whether the processor has AVX2, BMI1, BMI2 and POPCNT.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn has_avx2() -> bool {
    static PRESENT: LazyLock<bool> = LazyLock::new(|| {
        is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt")
    });
    *PRESENT
}

/// Whether `pext` is fast. AMD processors before Zen 3 run it in microcode, slower than a loop.
#[cfg(target_arch = "x86_64")]
#[allow(unused_unsafe, reason = "`__cpuid` is an unsafe function in Rust 1.91")]
fn has_fast_pext() -> bool {
    // SAFETY: every x86-64 processor has CPUID, with leaf 0.
    let vendor = unsafe { std::arch::x86_64::__cpuid(0).ebx };
    // SAFETY: every x86-64 processor has CPUID, with leaf 1.
    let signature = unsafe { std::arch::x86_64::__cpuid(1).eax };
    let family = (signature >> 8 & 0xf) + (signature >> 20 & 0xff);
    vendor.to_le_bytes() == *b"Genu" || family >= 0x19
}

//! Detects the processor's extra instructions, and runs ordinary code with them.
#![allow(unsafe_code)]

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
pub(crate) fn has_avx2() -> bool {
    static PRESENT: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| {
        is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt")
    });
    *PRESENT
}

/// Whether the processor also has AVX-512 with BW, VBMI, VBMI2 and VPOPCNTDQ, as Ice Lake and Zen 4
/// do. This excludes earlier AVX-512 processors, which lower their clock speed for wide vectors.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(crate) fn has_avx512() -> bool {
    static PRESENT: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| {
        has_avx2()
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("avx512vbmi2")
            && is_x86_feature_detected!("avx512vpopcntdq")
    });
    *PRESENT
}

/// Whether `pext` is fast. AMD processors before Zen 3 run it in microcode, slower than a loop.
#[cfg(target_arch = "x86_64")]
#[allow(unused_unsafe, reason = "`__cpuid` is an unsafe function in Rust 1.91")]
pub(crate) fn has_fast_pext() -> bool {
    // SAFETY: every x86-64 processor has CPUID, with leaf 0.
    let vendor = unsafe { std::arch::x86_64::__cpuid(0).ebx };
    // SAFETY: every x86-64 processor has CPUID, with leaf 1.
    let signature = unsafe { std::arch::x86_64::__cpuid(1).eax };
    let family = (signature >> 8 & 0xf) + (signature >> 20 & 0xff);
    vendor.to_le_bytes() == *b"Genu" || family >= 0x19
}

#[cfg(target_arch = "aarch64")]
#[inline(always)]
pub(crate) fn has_neon() -> bool {
    std::arch::is_aarch64_feature_detected!("neon")
}

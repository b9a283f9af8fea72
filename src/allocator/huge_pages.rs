//! Asks Linux to back large allocations with huge pages.
//!
//! Faulting in small pages is a quarter of the time for one long contig, and half for DistMatrix.

/// Two huge pages, so that a block this large holds a whole one wherever it starts.
#[cfg(target_os = "linux")]
const LARGE: usize = 4 << 20;

/// The advice covers every page that the block touches. Less would split its mapping, and growing
/// it would then mean a copy. A kernel that refuses leaves small pages, which is no error.
#[cfg(target_os = "linux")]
pub(super) fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE {
        // SAFETY: the pages are mapped, and this advice changes neither their contents nor access.
        unsafe {
            let offset = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            libc::madvise(block.wrapping_sub(offset).cast(), offset + size, libc::MADV_HUGEPAGE);
        }
    }
    block
}

#[cfg(not(target_os = "linux"))]
pub(super) fn advised(block: *mut u8, _: usize) -> *mut u8 {
    block
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::LARGE;

    #[test]
    fn a_block_keeps_its_contents_as_it_grows_large_and_shrinks() {
        let mut numbers = Vec::new();
        (0..LARGE).for_each(|number| numbers.push(number));
        assert!(numbers.clone().into_iter().eq(0..LARGE));
        numbers.truncate(1000);
        numbers.shrink_to_fit();
        assert!(numbers.into_iter().eq(0..1000));
    }
}

//! Asks Linux to back large allocations with huge pages.
//!
//! Faulting in small pages is a quarter of the time for one long contig, and half for DistMatrix.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

/// Two huge pages, so that a block this large holds a whole one wherever it starts.
const LARGE: usize = 4 << 20;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

struct HugePages;

// SAFETY: every call goes to `System` unchanged, and its result comes back unchanged.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is `System`'s.
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    /// A zeroed table may be used sparsely, and huge pages would fill its holes.
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

/// The advice covers every page that the block touches. Less would split its mapping, and growing
/// it would then mean a copy. A kernel that refuses leaves small pages, which is no error.
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE && !block.is_null() {
        // SAFETY: the pages are mapped, and this advice changes neither their contents nor access.
        unsafe {
            let offset = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            libc::madvise(block.wrapping_sub(offset).cast(), offset + size, libc::MADV_HUGEPAGE);
        }
    }
    block
}

#[cfg(test)]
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

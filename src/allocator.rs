//! The system's allocator, with huge pages for large blocks and a clean end when memory runs out.

#![allow(unsafe_code)]

mod huge_pages;

use std::{
    alloc::{GlobalAlloc, Layout, System},
    io::{self, IsTerminal, Write},
    panic, process,
    sync::atomic::{AtomicBool, Ordering},
    thread,
    time::Duration,
};

use huge_pages::advised;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

struct Allocator;

// SAFETY: every call goes to `System` unchanged. Its result comes back unchanged, or else the
// process ends without unwinding.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is `System`'s.
        advised(granted(unsafe { System.alloc(layout) }), layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        advised(granted(unsafe { System.realloc(block, layout, size) }), size)
    }

    /// A zeroed table may be used sparsely, and huge pages would fill its holes.
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() { ran_out() } else { block }
}

/// Has a panic for want of memory end the run in the same way. The standard library panics if a new
/// thread gets no signal stack, and the wrappers of C libraries do if `malloc` fails.
pub fn report_other_failures() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        let is_refused = io::Error::last_os_error().kind() == io::ErrorKind::OutOfMemory;
        let message = panic.payload_as_str().unwrap_or_default();
        let words = ["alloc", "memory", "null pointer"];
        if is_refused && words.iter().any(|word| message.contains(word)) {
            ran_out();
        }
        usual(panic);
    }));
}

/// Allocates nothing. Unfinished outputs have no name yet, and vanish with the process.
#[cold]
fn ran_out() -> ! {
    const MESSAGE: &[u8] =
        b"gcsweep: error: memory ran out; allow the run more memory, or use fewer threads (-t)\n";
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    if IS_ENDING.swap(true, Ordering::Relaxed) {
        // Another thread is saying so, unless it waits for a lock that this one holds.
        thread::sleep(Duration::from_secs(5));
    } else {
        let mut errors = io::stderr().lock();
        let wipe_progress: &[u8] = if errors.is_terminal() { b"\r\x1b[K" } else { b"" };
        _ = errors.write_all(wipe_progress).and_then(|()| errors.write_all(MESSAGE));
        // No other thread adds a line.
        std::mem::forget(errors);
    }
    process::exit(1)
}

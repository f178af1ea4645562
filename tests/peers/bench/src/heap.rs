//! Counting what Rust code allocates. Counting is off while anything is timed.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy, Default)]
pub struct Use {
    pub allocations: usize,
    /// Allocated and not freed.
    pub octets: isize,
}

thread_local! {
    static COUNTED: Cell<Option<Use>> = const { Cell::new(None) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn note(allocations: usize, octets: isize) {
    if let Some(so_far) = COUNTED.get() {
        COUNTED.set(Some(Use {
            allocations: so_far.allocations + allocations,
            octets: so_far.octets + octets,
        }));
    }
}

// SAFETY: every call is passed on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        note(1, layout.size().cast_signed());
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        note(1, size.cast_signed() - layout.size().cast_signed());
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        note(0, -layout.size().cast_signed());
        unsafe { System.dealloc(block, layout) }
    }
}

pub fn measure<T>(work: impl FnOnce() -> T) -> (T, Use) {
    COUNTED.set(Some(Use::default()));
    (work(), COUNTED.take().unwrap_or_default())
}

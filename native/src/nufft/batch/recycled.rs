//! Large buffers that a thread uses again for its next transform. Faulting fresh pages in can take
//! as long as the arithmetic that fills them.

use std::any::Any;
use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

/// A thread keeps no more than this between transforms.
const MOST_BYTES: usize = 64 << 20;

thread_local! {
    /// Vectors of any type, with their sizes.
    static KEPT: RefCell<Vec<(Box<dyn Any>, usize)>> = RefCell::default();
}

pub struct Recycled<T: 'static>(Vec<T>);

impl<T> Recycled<T> {
    pub fn with_capacity(capacity: usize) -> Self {
        let kept = KEPT.with_borrow_mut(|kept| {
            let place = kept.iter().position(|(vector, _)| vector.is::<Vec<T>>())?;
            kept.remove(place).0.downcast::<Vec<T>>().ok()
        });
        let roomy = kept.filter(|vector| vector.capacity() >= capacity);
        // The next slice may have a few more sources or cells.
        Self(roomy.map_or_else(
            || Vec::with_capacity(capacity + capacity / 16),
            |vector| *vector,
        ))
    }
}

impl<T> Drop for Recycled<T> {
    fn drop(&mut self) {
        let mut vector = std::mem::take(&mut self.0);
        vector.clear();
        let bytes = vector.capacity() * size_of::<T>();
        // This fails only while the thread ends.
        let _ = KEPT.try_with(|kept| {
            let mut kept = kept.borrow_mut();
            if kept.iter().map(|(_, own)| own).sum::<usize>() + bytes <= MOST_BYTES {
                kept.push((Box::new(vector), bytes));
            }
        });
    }
}

impl<T> Deref for Recycled<T> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for Recycled<T> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

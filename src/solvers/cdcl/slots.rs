//! Arrays that are read without a check of the index, for the inner loops.
//!
//! Each is sized by `load` for the formula's variables, and `load` checks every literal that is not
//! from the rules. An index is such a literal or variable, a place on the trail, among the marks or in a
//! heap, which hold each variable at most once, or one within a list of watchers, a clause that the
//! arena gave out, or a pattern of binary clauses. Builds with debug assertions do check.

use std::ops::{Deref, DerefMut, Index, IndexMut};

pub struct Slots<T>(Vec<T>);

impl<T> Default for Slots<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

/// The same for a loop, which can keep it in a register.
#[repr(transparent)]
pub struct View<T>([T]);

impl<T> Slots<T> {
    pub fn all(&self) -> &[T] {
        &self.0
    }

    pub fn all_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

impl<T> Deref for Slots<T> {
    type Target = View<T>;

    #[inline(always)]
    fn deref(&self) -> &View<T> {
        // SAFETY: a `View` is a slice.
        unsafe { &*(std::ptr::from_ref::<[T]>(&self.0) as *const View<T>) }
    }
}

impl<T> DerefMut for Slots<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut View<T> {
        // SAFETY: a `View` is a slice.
        unsafe { &mut *(std::ptr::from_mut::<[T]>(&mut self.0) as *mut View<T>) }
    }
}

impl<T> View<T> {
    /// The item so far from `index`. The processor adds the two as it reads.
    #[inline(always)]
    pub fn near(&self, index: usize, distance: i32) -> &T {
        debug_assert!(
            index.wrapping_add_signed(distance as isize) < self.0.len() && index < self.0.len()
        );
        // SAFETY: see the head of this file.
        unsafe { &*self.0.as_ptr().add(index).offset(distance as isize) }
    }

    #[inline(always)]
    pub fn part(&self, start: usize, length: usize) -> &[T] {
        debug_assert!(start + length <= self.0.len());
        // SAFETY: see the head of this file.
        unsafe { self.0.get_unchecked(start..start + length) }
    }

    #[inline(always)]
    pub fn part_mut(&mut self, start: usize, length: usize) -> &mut [T] {
        debug_assert!(start + length <= self.0.len());
        // SAFETY: see the head of this file.
        unsafe { self.0.get_unchecked_mut(start..start + length) }
    }
}

impl<T> Index<usize> for View<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        debug_assert!(index < self.0.len());
        // SAFETY: see the head of this file.
        unsafe { self.0.get_unchecked(index) }
    }
}

impl<T> IndexMut<usize> for View<T> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut T {
        debug_assert!(index < self.0.len());
        // SAFETY: see the head of this file.
        unsafe { self.0.get_unchecked_mut(index) }
    }
}

//! A node's candidates are a mask, in which digit `d` is bit `d - 1`.

/// Whether a node still has several candidates.
#[inline]
pub fn is_open(candidates: u32) -> bool {
    candidates & candidates.wrapping_sub(1) != 0
}

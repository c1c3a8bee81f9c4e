//! Seeded randomness and content hashes that are the same on every machine and in every release.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng as _, SeedableRng};
use sha2::{Digest, Sha256};

/// xoshiro256++. The draws are defined here, so that no dependency's update can move a result.
pub struct Rng(Xoshiro256PlusPlus);

impl Rng {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number in `0..n`, by multiplication. The bias is below n / 2^64.
    #[inline]
    pub fn below(&mut self, n: usize) -> usize {
        ((u128::from(self.bits()) * n as u128) >> 64) as usize
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// One of the set bits of `mask`, which must have one.
    pub fn bit_of(&mut self, mut mask: u32) -> u32 {
        for _ in 0..self.below(mask.count_ones() as usize) {
            mask &= mask - 1;
        }
        mask & mask.wrapping_neg()
    }
}

/// The first 128 bits of the SHA-256 of `parts`, each preceded by its length.
pub fn fingerprint(parts: &[&[u8]]) -> u128 {
    let mut hash = Sha256::new();
    for part in parts {
        hash.update((part.len() as u64).to_le_bytes());
        hash.update(part);
    }
    hash.finalize()[..16].iter().fold(0, |sum, &byte| sum << 8 | u128::from(byte))
}

/// The seed of the thing named by `identity` beneath `parent`. It has 48 bits, so that a
/// spreadsheet keeps every digit.
pub fn derive_seed(parent: u64, identity: &str) -> u64 {
    (fingerprint(&[&parent.to_le_bytes(), identity.as_bytes()]) >> 80) as u64
}

/// SHA-256 in hexadecimal, as `sha256sum` prints it.
pub fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

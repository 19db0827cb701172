//! The generator behind `random`: SplitMix64 (Steele, Lea and Flood). It is written out here so
//! that a seed gives the same numbers in every release.

use dashu_int::UBig;
use dashu_int::ops::BitTest;

#[derive(Clone, Debug, Default)]
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Random {
        Random(seed)
    }

    fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ z >> 31
    }

    /// From 0 up to, but not including, 1.
    pub fn fraction(&mut self) -> f64 {
        (self.word() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// Every number below the bound is equally likely. The bound must not be zero.
    pub fn below(&mut self, bound: &UBig) -> UBig {
        let bits = bound.bit_len();
        loop {
            let mut draw = match bits {
                ..=64 => self.word().into(),
                _ => UBig::from_words(&Vec::from_iter((0..bits.div_ceil(64)).map(|_| self.word()))),
            };
            draw.clear_high_bits(bits);
            if draw < *bound {
                return draw;
            }
        }
    }
}

//! SplitMix64, and the draws made from it.

pub struct SplitMix(pub u64);

impl SplitMix {
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut z = self.0;
        z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    pub fn below(&mut self, bound: u64) -> u64 {
        (self.next() >> 1) % bound
    }

    /// A rank from 1 to the count, with odds of 1 / rank.
    pub fn zipf(&mut self, count: u64) -> u64 {
        let powers = u64::from(count.ilog2()) + 1;
        loop {
            let power = 1 << self.below(powers);
            let rank = power + self.below(power);
            if rank <= count && self.below(rank) < power {
                return rank;
            }
        }
    }

    pub fn bytes(&mut self, length: usize) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(length.next_multiple_of(8));
        while bytes.len() < length {
            bytes.extend_from_slice(&self.next().to_be_bytes());
        }
        bytes.truncate(length);
        bytes
    }
}

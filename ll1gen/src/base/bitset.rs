//! Sets of small numbers.

/// A set of numbers below a fixed bound. Sets that are combined must have the same bound.
///
/// Build scripts run unoptimised, where plain loops are several times faster than iterator chains.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitSet(Vec<u64>);

impl BitSet {
    /// An empty set.
    pub fn new(bound: usize) -> Self {
        Self(vec![0; bound.div_ceil(64)])
    }

    /// The bits, lowest numbers first.
    pub fn words(&self) -> &[u64] {
        &self.0
    }

    /// Whether it holds a number.
    pub fn contains(&self, number: usize) -> bool {
        self.0.as_slice()[number / 64] >> (number % 64) & 1 == 1
    }

    /// Adds a number.
    pub fn insert(&mut self, number: usize) {
        self.0.as_mut_slice()[number / 64] |= 1 << (number % 64);
    }

    /// Takes out a number.
    pub fn remove(&mut self, number: usize) {
        self.0.as_mut_slice()[number / 64] &= !(1 << (number % 64));
    }

    /// Takes out every number.
    pub fn clear(&mut self) {
        self.0.fill(0);
    }

    /// Adds all numbers of another set.
    pub fn add(&mut self, other: &Self) {
        let own = self.0.as_mut_slice();
        let other = other.0.as_slice();
        let mut at = 0;
        while at < own.len() {
            own[at] |= other[at];
            at += 1;
        }
    }

    /// Removes all numbers of another set.
    pub fn subtract(&mut self, other: &Self) {
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            *own &= !other;
        }
    }

    /// Removes all numbers that are not in another set.
    pub fn intersect(&mut self, other: &Self) {
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            *own &= other;
        }
    }

    /// Whether some number is in both sets.
    pub fn meets(&self, other: &Self) -> bool {
        let (own, other) = (self.0.as_slice(), other.0.as_slice());
        let mut at = 0;
        while at < own.len() && own[at] & other[at] == 0 {
            at += 1;
        }
        at < own.len()
    }

    /// Adds the numbers that are in both `a` and `b`.
    pub fn add_common(&mut self, a: &Self, b: &Self) {
        let own = self.0.as_mut_slice();
        let a = a.0.as_slice();
        let b = b.0.as_slice();
        let mut at = 0;
        while at < own.len() {
            own[at] |= a[at] & b[at];
            at += 1;
        }
    }

    /// How many numbers it holds.
    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether it holds none.
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    /// The numbers, smallest first.
    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        let words = self.0.as_slice();
        let mut next = 0;
        let mut word = 0_u64;
        std::iter::from_fn(move || {
            while word == 0 {
                if next == words.len() {
                    return None;
                }
                word = words[next];
                next += 1;
            }
            let bit = word.trailing_zeros() as usize;
            word &= word - 1;
            Some((next - 1) * 64 + bit)
        })
    }
}

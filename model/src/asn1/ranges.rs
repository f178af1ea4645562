//! Sets of whole numbers.

use std::fmt;

/// Sorted inclusive ranges that neither overlap nor touch. The ends of `i128` stand for no bound.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ranges(Vec<(i128, i128)>);

impl Ranges {
    pub fn all() -> Self {
        Self::between(i128::MIN, i128::MAX)
    }

    pub fn between(low: i128, high: i128) -> Self {
        Self::of([(low, high)])
    }

    pub fn of(ranges: impl IntoIterator<Item = (i128, i128)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|(low, high)| low <= high).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let joins = next.0 <= kept.1.saturating_add(1);
            if joins {
                kept.1 = kept.1.max(next.1);
            }
            joins
        });
        Self(ranges)
    }

    pub fn iter(&self) -> impl Iterator<Item = (i128, i128)> {
        self.0.iter().copied()
    }

    pub fn is_all(&self) -> bool {
        self.0 == [(i128::MIN, i128::MAX)]
    }

    /// The least and the greatest, unless it is empty.
    pub fn hull(&self) -> Option<(i128, i128)> {
        Some((self.0.first()?.0, self.0.last()?.1))
    }

    pub fn contains(&self, number: i128) -> bool {
        self.iter().any(|(low, high)| (low..=high).contains(&number))
    }

    /// The least member that is at least `floor`, if that is a small size; otherwise `floor`.
    pub fn least_from(&self, floor: usize) -> usize {
        let least = self.intersection(&Self::between(floor as i128, i128::MAX)).hull();
        least.and_then(|(low, _)| u16::try_from(low).ok()).map_or(floor, usize::from)
    }

    pub fn complement(&self) -> Self {
        let starts =
            [Some(i128::MIN)].into_iter().chain(self.iter().map(|(_, high)| high.checked_add(1)));
        let ends = self.iter().map(|(low, _)| low.checked_sub(1)).chain([Some(i128::MAX)]);
        Self::of(starts.zip(ends).filter_map(|(low, high)| low.zip(high)))
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self::of(self.complement().iter().chain(other.complement().iter())).complement()
    }
}

/// In ASN.1 notation.
impl fmt::Display for Ranges {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = |number| match number {
            i128::MIN => "MIN".to_owned(),
            i128::MAX => "MAX".to_owned(),
            _ => number.to_string(),
        };
        let range = |(low, high)| {
            if low == high { end(low) } else { format!("{}..{}", end(low), end(high)) }
        };
        f.write_str(&self.iter().map(range).collect::<Vec<_>>().join(" | "))
    }
}

#[cfg(test)]
mod tests {
    use super::Ranges;

    #[test]
    fn sets_combine() {
        let joined = Ranges::of([(7, 9), (1, 3), (4, 4), (8, 8), (6, 5)]);
        assert_eq!(joined.to_string(), "1..4 | 7..9");
        assert_eq!(joined.complement().to_string(), "MIN..0 | 5..6 | 10..MAX");
        assert_eq!(joined.intersection(&Ranges::between(4, i128::MAX)).to_string(), "4 | 7..9");
        assert_eq!(Ranges::all().complement().hull(), None);
    }
}

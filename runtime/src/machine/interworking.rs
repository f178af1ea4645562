//! Tables that pair one leg's signals with another's.

use super::{Citation, Record, Symbol};

/// One signalling system, with the tables that join it to others.
#[derive(Debug)]
#[non_exhaustive]
pub struct Leg<Word: 'static, Detail: 'static> {
    /// Its name in its spec.
    pub name: &'static str,
    tables: &'static [&'static Interworking<Word, Detail>],
}

impl<Word, Detail> Leg<Word, Detail> {
    #[doc(hidden)]
    pub const fn new(
        name: &'static str,
        tables: &'static [&'static Interworking<Word, Detail>],
    ) -> Self {
        Self { name, tables }
    }

    /// The table that has this leg on its left, and the other on its `right`. Between legs that no
    /// table joins, words pass as they are.
    pub fn joined_to(&self, right: &Self) -> Option<&'static Interworking<Word, Detail>> {
        self.tables.iter().copied().find(|table| table.legs[1] == right.name)
    }
}

impl<Word, Detail> PartialEq for Leg<Word, Detail> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self, other)
    }
}

impl<Word, Detail> Eq for Leg<Word, Detail> {}

/// What each word becomes between two legs.
#[derive(Debug)]
#[non_exhaustive]
pub struct Interworking<Word: 'static, Detail: 'static> {
    /// The table's name in its spec.
    pub name: &'static str,
    /// The names of the left and the right leg.
    pub legs: [&'static str; 2],
    /// Every row, as it is written.
    pub rows: &'static [Pairing<Word, Detail>],
}

/// Which way a word crosses an [`Interworking`] table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// From the left leg to the right.
    Forward,
    /// From the right leg to the left.
    Backward,
}

/// One row of an [`Interworking`] table.
#[derive(Debug)]
#[non_exhaustive]
pub struct Pairing<Word, Detail: 'static> {
    /// Which way it goes.
    pub direction: Direction,
    /// The word that one leg says.
    pub said: Word,
    /// The word that the other hears.
    pub heard: Word,
    /// The signal behind [`said`](Self::said), and the one that [`heard`](Self::heard) leads to.
    pub signals: [&'static str; 2],
    /// The details that its field conversions carry over; `None` if it passes on all there are.
    pub details: Option<&'static [Detail]>,
    /// Where it comes from.
    pub citation: Citation,
}

impl<Word: Symbol, Detail> Pairing<Word, Detail> {
    #[doc(hidden)]
    pub const fn new(
        direction: Direction,
        [said, heard]: [Word; 2],
        signals: [&'static str; 2],
        details: Option<&'static [Detail]>,
        citation: Citation,
    ) -> Self {
        Self { direction, said, heard, signals, details, citation }
    }
}

impl<Word: Symbol, Detail> Interworking<Word, Detail> {
    #[doc(hidden)]
    pub const fn new(
        name: &'static str,
        legs: [&'static str; 2],
        rows: &'static [Pairing<Word, Detail>],
    ) -> Self {
        Self { name, legs, rows }
    }

    /// The row for a word that one leg has `said`, with its record for a log.
    ///
    /// A word without a row is no signal on one of the legs, and passes unchanged.
    pub fn select(
        &self,
        direction: Direction,
        said: Word,
    ) -> Option<(&'static Pairing<Word, Detail>, Record)> {
        let mut rows = self.rows.iter().enumerate();
        let (index, row) = rows.find(|(_, it)| it.direction == direction && it.said == said)?;
        let ([from, to], citation) = (row.signals, row.citation);
        let (table, trigger) = (self.name, said.name());
        let record =
            Record { table, row: Some(index), from, trigger, to, citation, place: 0, instance: 0 };
        Some((row, record))
    }
}

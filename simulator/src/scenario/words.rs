//! The words of one line of a script.

use std::collections::VecDeque;
use std::str::FromStr;
use std::time::Duration;

use super::table::Text;
use crate::error::{Fault, Span};

/// The latest time that a scenario may name.
const MAX_HOURS: u32 = 1000;

pub(crate) struct Words {
    rest: VecDeque<Text>,
    line: Span,
}

impl Words {
    pub(crate) fn new(line: &Text) -> Self {
        // Escapes and long quotes move the text against its source.
        let is_verbatim = line.span.len() == line.text.len() + 2;
        let word = |word: &str| {
            let start = line.span.start + 1 + (word.as_ptr().addr() - line.text.as_ptr().addr());
            let span = if is_verbatim { start..start + word.len() } else { line.span.clone() };
            Text { text: word.to_owned(), span }
        };
        Self { rest: line.text.split_whitespace().map(word).collect(), line: line.span.clone() }
    }

    pub(crate) fn optional(&mut self) -> Option<Text> {
        self.rest.pop_front()
    }

    pub(crate) fn optional_if(&mut self, is_wanted: impl Fn(&str) -> bool) -> Option<Text> {
        self.rest.pop_front_if(|word| is_wanted(&word.text))
    }

    /// Takes the next word if it is this one.
    pub(crate) fn skip(&mut self, word: &str) -> bool {
        self.optional_if(|next| next == word).is_some()
    }

    /// Takes the next two words, if they are these.
    pub(crate) fn skip_both(&mut self, words: [&str; 2]) -> bool {
        let are_next = self.rest.iter().take(2).map(|word| word.text.as_str()).eq(words);
        are_next && words.into_iter().all(|word| self.skip(word))
    }

    pub(crate) fn next(&mut self, what: &str) -> Result<Text, Fault> {
        self.optional().ok_or_else(|| Fault::new(&self.line, format!("this line lacks its {what}")))
    }

    pub(crate) fn choose<T: Clone>(
        &mut self,
        noun: &str,
        choices: &[(&str, T)],
    ) -> Result<T, Fault> {
        self.next(noun)?.choose(noun, choices)
    }

    pub(crate) fn parse<T: FromStr>(&mut self, what: &str) -> Result<T, Fault> {
        parse(&self.next(what)?, what)
    }

    pub(crate) fn parse_optional<T: FromStr>(&mut self, what: &str) -> Result<Option<T>, Fault> {
        self.optional().map(|word| parse(&word, what)).transpose()
    }

    pub(crate) fn duration(&mut self) -> Result<Duration, Fault> {
        duration(&self.next("time")?)
    }

    /// Takes the next word if it is a time.
    pub(crate) fn optional_duration(&mut self) -> Option<Duration> {
        let time = duration(self.rest.front()?).ok()?;
        self.optional().map(|_| time)
    }

    pub(crate) fn octets(&mut self) -> Result<Vec<u8>, Fault> {
        let word = self.next("octets in hex")?;
        hex::decode(&word.text).map_err(|_| Fault::new(&word.span, "expected whole octets in hex"))
    }

    pub(crate) fn rest(&mut self) -> Vec<Text> {
        self.rest.drain(..).collect()
    }

    pub(crate) fn finish(mut self) -> Result<(), Fault> {
        let Some(word) = self.optional() else { return Ok(()) };
        Err(Fault::new(&word.span, format!("`{}` was not expected here", word.text)))
    }
}

pub(crate) fn parse<T: FromStr>(word: &Text, what: &str) -> Result<T, Fault> {
    word.text.parse().map_err(|_| Fault::new(&word.span, format!("`{}` is no {what}", word.text)))
}

pub(crate) fn duration(word: &Text) -> Result<Duration, Fault> {
    let number = word.text.trim_end_matches(char::is_alphabetic);
    let units = [("ms", 1.0), ("s", 1e3), ("min", 6e4), ("h", 3.6e6)];
    let unit = units.iter().find(|it| it.0 == &word.text[number.len()..]);
    let milliseconds =
        unit.zip(number.trim().parse::<f64>().ok()).map(|(unit, count)| unit.1 * count);
    match milliseconds {
        Some(count) if (0.0..=f64::from(MAX_HOURS) * 3.6e6).contains(&count) => {
            Ok(Duration::from_millis(count.round() as u64))
        }
        _ => Err(Fault::new(&word.span, format!("`{}` is no time", word.text))
            .help(format!("write it as 250ms, 1.5s, 45min or 3h, up to {MAX_HOURS}h"))),
    }
}

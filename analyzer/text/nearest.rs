//! The real name that is closest to a misspelt one.
//!
//! The distance is the number of letters to add, drop, change or swap with the next, whatever their case. A name is
//! close if that is at most a third of the misspelt one's length.

use std::ops::ControlFlow;

/// None if nothing is close. Of equally close candidates, the first in the alphabet wins.
pub fn nearest<'a>(written: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (_, name) = Dictionary::new(candidates).closest(written)?;
    Some(name)
}

/// A line of help that offers the nearest candidate.
pub fn did_you_mean<'a>(written: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    Dictionary::new(candidates).did_you_mean(written)
}

/// Names to search many times. They are sorted, so all that start too far off are passed over together.
pub struct Dictionary<Name> {
    /// Each name after its letters in lower case.
    entries: Vec<(Vec<char>, Name)>,
}

impl<Name: AsRef<str> + Ord + Clone> Dictionary<Name> {
    pub fn new(names: impl IntoIterator<Item = Name>) -> Dictionary<Name> {
        let mut entries: Vec<_> = names.into_iter().map(|name| (lowered(name.as_ref()), name)).collect();
        entries.sort_unstable();
        entries.dedup();
        Dictionary { entries }
    }

    /// The closest of the close names, after its distance.
    pub fn closest(&self, written: &str) -> Option<(usize, Name)> {
        let most_edits = most_edits(written)?;
        // A narrow search is far faster than a wide one, and mostly enough.
        let mut limit = 1;
        loop {
            let mut best: Option<(usize, &Name)> = None;
            self.each_within(written, limit.min(most_edits), |edits, name| {
                best = Some(best.map_or((edits, name), |best| best.min((edits, name))));
                ControlFlow::Continue(())
            });
            if best.is_some() || limit >= most_edits {
                return best.map(|(edits, name)| (edits, name.clone()));
            }
            limit *= 2;
        }
    }

    pub fn did_you_mean(&self, written: &str) -> Option<String> {
        let (_, name) = self.closest(written)?;
        Some(format!("did you mean `{}`?", name.as_ref()))
    }

    pub fn has_several_close_to(&self, written: &str) -> bool {
        let mut count = 0;
        self.each_within(written, most_edits(written).unwrap_or(0), |_, _| {
            count += 1;
            if count > 1 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        count > 1
    }

    /// Visits each name but `written` itself that is at most `limit` away, with its distance.
    fn each_within<'d>(
        &'d self,
        written: &str,
        limit: usize,
        mut visit: impl FnMut(usize, &'d Name) -> ControlFlow<()>,
    ) {
        let mut table = Distances::new(lowered(written));
        let mut rest = self.entries.as_slice();
        while let Some((letters, name)) = rest.first() {
            if let Some(hopeless) = table.move_to(letters, limit) {
                rest = &rest[rest.partition_point(|(other, _)| other.starts_with(hopeless))..];
                continue;
            }
            if table.distance() <= limit && name.as_ref() != written && visit(table.distance(), name).is_break() {
                return;
            }
            rest = &rest[1..];
        }
    }
}

fn lowered(name: &str) -> Vec<char> {
    name.to_lowercase().chars().collect()
}

/// One edit is always allowed, unless it would leave nothing of the name. None for an empty one.
fn most_edits(written: &str) -> Option<usize> {
    let length = written.chars().count();
    Some((length / 3).max(1).min(length.checked_sub(1)?))
}

/// The distances between each start of a candidate and each start of the written name.
struct Distances {
    written: Vec<char>,
    candidate: Vec<char>,
    /// One for each length of the candidate's start, from 0. The next candidate keeps those that it shares.
    rows: Vec<Vec<usize>>,
}

impl Distances {
    fn new(written: Vec<char>) -> Distances {
        Distances {
            rows: vec![(0..=written.len()).collect()],
            candidate: Vec::new(),
            written,
        }
    }

    /// Takes up another candidate. If no name that starts as it does can be within the limit, this gives that start.
    fn move_to<'l>(&mut self, letters: &'l [char], limit: usize) -> Option<&'l [char]> {
        let shared = self
            .candidate
            .iter()
            .zip(letters)
            .take_while(|(one, other)| one == other)
            .count();
        self.candidate.truncate(shared);
        self.rows.truncate(shared + 1);
        for &letter in &letters[shared..] {
            let row = self.next_row(letter);
            if row.iter().all(|&edits| edits > limit) {
                return Some(&letters[..=self.candidate.len()]);
            }
            self.candidate.push(letter);
            self.rows.push(row);
        }
        None
    }

    fn next_row(&self, letter: char) -> Vec<usize> {
        let length = self.candidate.len();
        let above = &self.rows[length];
        let mut row = Vec::with_capacity(above.len());
        row.push(length + 1);
        for (at, &wanted) in self.written.iter().enumerate() {
            let by_changing = above[at] + usize::from(wanted != letter);
            let mut edits = by_changing.min(above[at + 1] + 1).min(row[at] + 1);
            if at > 0 && self.written[at - 1] == letter && self.candidate.last() == Some(&wanted) {
                edits = edits.min(self.rows[length - 1][at - 1] + 1);
            }
            row.push(edits);
        }
        row
    }

    fn distance(&self) -> usize {
        self.rows[self.candidate.len()][self.written.len()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_finds_what_measuring_every_name_finds() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut word = || -> String {
            let length = rng.usize(..10);
            (0..length).map(|_| ['a', 'b', 'A', 'é'][rng.usize(..4)]).collect()
        };
        let mut found = 0;
        for _ in 0..400 {
            let names: Vec<String> = (0..12).map(|_| word()).collect();
            let written = word();
            let length = written.chars().count();
            let mut close: Vec<(usize, &str)> = (names.iter())
                .map(|name| {
                    (
                        strsim::osa_distance(&written.to_lowercase(), &name.to_lowercase()),
                        name.as_str(),
                    )
                })
                .filter(|&(edits, name)| name != written && edits <= (length / 3).max(1) && edits < length)
                .collect();
            close.sort_unstable();
            close.dedup();
            let dictionary = Dictionary::new(names.iter().map(String::as_str));
            assert_eq!(
                dictionary.closest(&written),
                close.first().copied(),
                "{written} among {names:?}"
            );
            assert_eq!(
                dictionary.has_several_close_to(&written),
                close.len() > 1,
                "{written} among {names:?}"
            );
            found += usize::from(!close.is_empty());
        }
        assert!(found > 100);
    }
}

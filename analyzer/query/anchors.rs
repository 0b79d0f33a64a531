//! The HTML ids that the model gives to items and notes. These are our own, and not those of rustdoc's pages.

use rustc_hash::FxHashSet;

/// The anchors that are taken. Each has a `.`, which no heading's id does.
#[derive(Default)]
pub struct Anchors(FxHashSet<String>);

impl Anchors {
    /// The anchor for an id, if it is free: `method:demo::Stack::push` gives `method.Stack.push`, where `own_prefix`
    /// is `demo::`.
    pub fn wanted(id: &str, own_prefix: &str) -> String {
        let (kind, place) = id.split_once(':').unwrap_or(("item", id));
        let mut anchor = String::with_capacity(id.len());
        anchor.push_str(kind);
        anchor.push('.');
        let mut is_after_word = false;
        for character in place.strip_prefix(own_prefix).unwrap_or(place).chars() {
            let is_in_word = character.is_alphanumeric() || character == '_';
            if is_in_word {
                anchor.push(character);
            } else if is_after_word {
                anchor.push(if character == ':' { '.' } else { '-' });
            }
            is_after_word = is_in_word;
        }
        anchor.truncate(anchor.trim_end_matches('-').len());
        anchor
    }

    /// Takes the anchor, and numbers it first if it is taken already.
    ///
    /// No result ends in `--doc`, which leaves that ending for the anchor of an item's prose.
    pub fn claim(&mut self, wanted: &mut String) {
        let length = wanted.len();
        let mut number = 1;
        while !self.0.insert(wanted.clone()) {
            number += 1;
            wanted.truncate(length);
            wanted.push_str(&format!("-{number}"));
        }
    }
}

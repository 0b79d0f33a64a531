//! Finds a file's items by searching its text, which is several times as fast as parsing it.
//!
//! A quote inside a JSON string is escaped. So a pattern with a bare quote on both sides of a key can only be
//! structure, and never a part of someone's docs.

use memchr::arch::all::packedpair::HeuristicFrequencyRank;
use memchr::memmem;
use rayon::prelude::*;
use serde::de::IgnoredAny;

/// How much text one thread searches at a time.
pub const BYTES_PER_SEARCH: usize = 1 << 20;

/// rustdoc writes only a few short keys before the index.
const MAX_BYTES_BEFORE_INDEX: usize = 4096;

const INDEX_OPENING: &str = "\"index\":{";

/// What follows the digits of an item's key, as in `"17":{"id":17,…}`.
const AFTER_KEY: &str = "\":{\"id\":";

/// An item of the index, not yet parsed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RawItem<'a> {
    /// rustdoc's id.
    pub id: u32,
    pub json: &'a str,
}

pub struct Split<'a> {
    /// In the order of the file.
    pub items: Vec<RawItem<'a>>,
    /// The file with an empty index.
    pub without_items: String,
}

/// Where an entry of the index stands in the text.
struct IndexEntry {
    id: u32,
    key_start: usize,
    value_start: usize,
}

/// None unless the file is laid out as rustdoc writes it: without spaces, and with `id` first in each item.
pub fn split(text: &str) -> Option<Split<'_>> {
    let head = &text.as_bytes()[..text.len().min(MAX_BYTES_BEFORE_INDEX)];
    let index_start = memmem::find(head, INDEX_OPENING.as_bytes())? + INDEX_OPENING.len();
    let entries = find_entries(text, index_start);
    if entries.first()?.key_start != index_start {
        return None;
    }

    // Each item but the last ends at the comma before the next key.
    let mut items: Vec<RawItem<'_>> = Vec::with_capacity(entries.len());
    items.par_extend(entries.par_windows(2).map(|pair| {
        let with_comma = text.get(pair[0].value_start..pair[1].key_start);
        let json = with_comma.and_then(|json| json.strip_suffix(',')).unwrap_or_default();
        RawItem { id: pair[0].id, json }
    }));
    if items.iter().any(|item| item.json.is_empty()) {
        return None;
    }
    let last = entries.last()?;
    let index_end = last.value_start + length_of_value(&text[last.value_start..])?;
    if !text[index_end..].starts_with('}') {
        return None;
    }
    items.push(RawItem {
        id: last.id,
        json: &text[last.value_start..index_end],
    });
    Some(Split {
        items,
        without_items: [&text[..index_start], &text[index_end..]].concat(),
    })
}

/// A search goes by the two bytes of a pattern that it takes for the rarest. By default that is the punctuation, which
/// in JSON is everywhere.
pub fn finder_in_json(pattern: &'static str) -> memmem::Finder<'static> {
    struct InJson;
    impl HeuristicFrequencyRank for InJson {
        fn rank(&self, byte: u8) -> u8 {
            match byte {
                b'{' => 0,
                b'"' | b':' | b',' => u8::MAX,
                letter => letter,
            }
        }
    }
    memmem::FinderBuilder::new().build_forward_with_ranker(InJson, pattern)
}

fn find_entries(text: &str, index_start: usize) -> Vec<IndexEntry> {
    let finder = finder_in_json(AFTER_KEY);
    let search_starts = (index_start..text.len()).into_par_iter().step_by(BYTES_PER_SEARCH);
    search_starts
        .flat_map_iter(|start| {
            // Searches overlap just enough that a pattern across their border is found once.
            let end = text.len().min(start + BYTES_PER_SEARCH + AFTER_KEY.len() - 1);
            let matches = finder.find_iter(&text.as_bytes()[start..end]);
            matches.filter_map(move |found| entry_with_key_ending_at(text, start + found))
        })
        .collect()
}

/// None if the key is no number, as in `"resolved_path":{"id":…}`.
fn entry_with_key_ending_at(text: &str, closing_quote: usize) -> Option<IndexEntry> {
    let before = &text.as_bytes()[..closing_quote];
    let opening_quote = before.iter().rposition(|&byte| byte == b'"')?;
    Some(IndexEntry {
        id: text[opening_quote + 1..closing_quote].parse().ok()?,
        key_start: opening_quote,
        value_start: closing_quote + "\":".len(),
    })
}

/// The length of the JSON value that the text starts with.
fn length_of_value(text: &str) -> Option<usize> {
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
    values.next()?.ok()?;
    Some(values.byte_offset())
}

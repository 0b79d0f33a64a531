//! Closes a model: every item that it names by id is among its items.

use apigraph_schema as schema;
use rayon::prelude::*;

use super::writer::{Tables, Writer};
use crate::graph::{IdSet, ItemId};

/// How many items one writer takes at a time.
const ITEMS_PER_TASK: usize = 32;

#[derive(Clone, Copy)]
pub enum Threads {
    All,
    /// For the language server, which must not wait for a pool that a rebuild is holding.
    #[cfg_attr(not(feature = "lsp"), allow(dead_code))]
    Current,
}

/// Writes the `wanted` items, then those that they name, and so on, but for those that the model has already.
/// `keep` turns each into what the caller holds on to, since an item is large.
pub fn close<Kept: Send>(
    tables: &Tables<'_>,
    mut wanted: Vec<ItemId>,
    is_present: impl Fn(ItemId) -> bool,
    threads: Threads,
    keep: impl Fn(ItemId, schema::Item) -> Kept + Sync,
) -> Vec<Kept> {
    let mut items = Vec::new();
    let mut seen = IdSet::default();
    while !wanted.is_empty() {
        wanted.retain(|&id| seen.insert(id) && !is_present(id));
        let batches = match threads {
            Threads::All => wanted
                .par_chunks(ITEMS_PER_TASK)
                .with_max_len(1)
                .map(|ids| write_batch(tables, ids, &keep))
                .collect(),
            Threads::Current => vec![write_batch(tables, &wanted, &keep)],
        };
        wanted.clear();
        for (written, named) in batches {
            items.extend(written);
            wanted.extend(named);
        }
    }
    items
}

/// The items, and those that they name.
fn write_batch<Kept>(
    tables: &Tables<'_>,
    ids: &[ItemId],
    keep: impl Fn(ItemId, schema::Item) -> Kept,
) -> (Vec<Kept>, Vec<ItemId>) {
    let mut writer = Writer::new(tables);
    let written = ids.iter().map(|&id| keep(id, writer.item(id))).collect();
    let mut named = writer.into_named();
    named.sort_unstable();
    named.dedup();
    named.shrink_to_fit();
    (written, named)
}

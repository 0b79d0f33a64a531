//! Finds impls by the outermost type that they are for.

use super::id::ItemId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ImplEntry {
    /// The head of the impl's type. None where any type might match, as for a parameter.
    pub head: Option<ItemId>,
    /// None for an inherent impl.
    pub trait_: Option<ItemId>,
    pub block: ItemId,
}

/// The entries, sorted by head and then by trait, so that each lookup is a binary search.
#[derive(Debug, Default)]
pub struct ImplIndex(Vec<ImplEntry>);

impl ImplIndex {
    pub fn extend(&mut self, entries: impl IntoIterator<Item = ImplEntry>) {
        self.0.extend(entries);
        self.0.sort_unstable();
    }

    pub fn entries(&self) -> &[ImplEntry] {
        &self.0
    }

    /// All impls for types with this head.
    pub fn on(&self, head: Option<ItemId>) -> &[ImplEntry] {
        equal_range(&self.0, head, |entry| entry.head)
    }

    /// The impls of one trait, or the inherent ones, for types with this head.
    pub fn of(&self, head: Option<ItemId>, trait_: Option<ItemId>) -> &[ImplEntry] {
        equal_range(self.on(head), trait_, |entry| entry.trait_)
    }
}

/// The entries with the wanted key, from a list that is sorted by that key.
fn equal_range(
    entries: &[ImplEntry],
    wanted: Option<ItemId>,
    key: impl Fn(&ImplEntry) -> Option<ItemId>,
) -> &[ImplEntry] {
    let rest = &entries[entries.partition_point(|entry| key(entry) < wanted)..];
    &rest[..rest.partition_point(|entry| key(entry) == wanted)]
}

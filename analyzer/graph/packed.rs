//! The first items of a graph, each of which is unpacked when it is first read. std's snapshot has this form,
//! since most crates look at little of std.

use std::sync::OnceLock;

use apigraph_schema::ItemKind;

use super::id::{CrateId, ItemId, Release};
use super::impl_index::{ImplEntry, ImplIndex};
use super::item::Item;
use super::lazy_table::LazyTable;

/// A module-level item, by the path of its definition.
pub type PathEntry = (CrateId, Box<str>, ItemKind, ItemId);

/// Where the items come from. The graph knows nothing of how they are stored.
pub trait Pieces: Send + Sync {
    fn paths(&self) -> Vec<PathEntry>;

    fn impls(&self) -> Vec<ImplEntry>;

    fn item(&self, id: ItemId) -> Item;
}

pub struct Packed {
    release: Release,
    pieces: Box<dyn Pieces>,
    item_count: u32,
    unpacked_items: LazyTable<Box<Item>>,
    unpacked_impls: OnceLock<ImplIndex>,
}

impl Packed {
    pub fn new(release: Release, item_count: u32, pieces: impl Pieces + 'static) -> Packed {
        Packed {
            release,
            pieces: Box::new(pieces),
            item_count,
            unpacked_items: LazyTable::new(item_count as usize),
            unpacked_impls: OnceLock::new(),
        }
    }

    /// The release of Rust whose std these items are.
    pub fn release(&self) -> Release {
        self.release
    }

    pub fn item_count(&self) -> u32 {
        self.item_count
    }

    pub fn paths(&self) -> Vec<PathEntry> {
        self.pieces.paths()
    }

    pub fn impls(&self) -> &ImplIndex {
        self.unpacked_impls.get_or_init(|| {
            let mut index = ImplIndex::default();
            index.extend(self.pieces.impls());
            index
        })
    }

    pub fn item(&self, id: ItemId) -> &Item {
        self.unpacked_items.get_or_init(id, || Box::new(self.pieces.item(id)))
    }
}

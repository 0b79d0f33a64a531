//! A value for each item, made when it is first asked for.

use std::sync::OnceLock;

use super::id::ItemId;

/// Room is made for so many neighbours at a time. Most of std is never asked for, and so takes none.
const ITEMS_PER_BLOCK: usize = 64;

type Block<T> = Box<[OnceLock<T>; ITEMS_PER_BLOCK]>;

pub struct LazyTable<T>(Vec<OnceLock<Block<T>>>);

impl<T> LazyTable<T> {
    pub fn new(item_count: usize) -> LazyTable<T> {
        LazyTable(
            (0..item_count.div_ceil(ITEMS_PER_BLOCK))
                .map(|_| OnceLock::new())
                .collect(),
        )
    }

    pub fn get_or_init(&self, id: ItemId, make: impl FnOnce() -> T) -> &T {
        let empty_block = || Box::new([const { OnceLock::new() }; ITEMS_PER_BLOCK]);
        let block = self.0[id.index() / ITEMS_PER_BLOCK].get_or_init(empty_block);
        block[id.index() % ITEMS_PER_BLOCK].get_or_init(make)
    }
}

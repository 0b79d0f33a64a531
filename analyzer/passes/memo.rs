//! A value for each key, computed once, by whichever thread asks first.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, Hash};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxBuildHasher;

use crate::graph::{ItemId, NeighbourHasher};

/// Each value has a cell of its own, so that the map is not locked while one is computed.
type Cell<T> = Arc<OnceLock<Arc<T>>>;

pub type Memo<T> = MemoBy<ItemId, T, BuildHasherDefault<NeighbourHasher>>;

pub struct MemoBy<Key, T, Hashing = FxBuildHasher>(Mutex<HashMap<Key, Cell<T>, Hashing>>);

impl<Key, T, Hashing: Default> Default for MemoBy<Key, T, Hashing> {
    fn default() -> Self {
        MemoBy(Mutex::default())
    }
}

impl<Key: Eq + Hash, T, Hashing: BuildHasher> MemoBy<Key, T, Hashing> {
    pub fn get_or_compute(&self, key: Key, compute: impl FnOnce() -> T) -> Arc<T> {
        let mut cells = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let cell = cells.entry(key).or_default().clone();
        drop(cells);
        cell.get_or_init(|| Arc::new(compute())).clone()
    }
}

//! The threads that analyses run on.

use std::sync::OnceLock;

/// Types nest as deep as the input's limit allows, and are walked recursively.
pub const STACK_BYTES: usize = 64 << 20;

/// Runs `work`, and all that it does in parallel, on threads with stacks of that size.
pub fn on_big_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static POOL: OnceLock<Option<rayon::ThreadPool>> = OnceLock::new();
    match POOL.get_or_init(|| rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build().ok()) {
        Some(pool) => pool.install(work),
        None => work(),
    }
}

/// Freeing the facts of a large crate takes a tenth of its analysis, and no one need wait for that.
pub fn drop_in_background(value: impl Send + 'static) {
    on_big_stack(|| rayon::spawn(move || drop(value)));
}

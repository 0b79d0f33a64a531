//! Runs cargo: finds the libraries, and builds their JSON and their dependencies' in a target folder of our own.

mod bootstrap;
#[cfg(feature = "lsp")]
pub mod children;
mod docs_rs;
mod probe;
mod process;
mod rustdoc;
mod workspace;

pub use process::{cache_folder, lock_folder, run, tool};
pub use rustdoc::{Builder, Compiled};
pub use workspace::{Library, Workspace};

//! The arguments that say what to analyse. Every command takes them.

use std::path::PathBuf;

use super::terminal::Terminal;
use crate::{Input, StdSource};

pub const CARGO_FLAGS: [&str; 11] = [
    "manifest_path",
    "package",
    "workspace",
    "published",
    "features",
    "all_features",
    "no_default_features",
    "target",
    "docs_rs",
    "locked",
    "frozen",
];

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct InputArguments {
    /// Path to Cargo.toml
    #[arg(long, value_name = "PATH")]
    manifest_path: Option<PathBuf>,
    /// A package of the workspace
    #[arg(long, short, value_name = "NAME")]
    package: Vec<String>,
    /// Every library of the workspace
    #[arg(long, conflicts_with = "package")]
    workspace: bool,
    /// A package that --workspace leaves out
    #[arg(long, value_name = "NAME", requires = "workspace")]
    exclude: Vec<String>,
    /// A published crate, fetched through cargo. As with `cargo doc`, its build script runs
    #[arg(long = "crate", value_name = "NAME[@VERSION]", conflicts_with_all = ["manifest_path", "package", "workspace"])]
    published: Option<String>,
    /// Features to turn on, separated by commas or spaces
    #[arg(long, short = 'F', value_name = "FEATURES")]
    features: Vec<String>,
    /// Turn on every feature
    #[arg(long)]
    all_features: bool,
    /// Leave the default features off
    #[arg(long)]
    no_default_features: bool,
    /// The target to build for
    #[arg(long, value_name = "TRIPLE")]
    target: Option<String>,
    /// Apply the package's docs.rs settings
    #[arg(long)]
    docs_rs: bool,
    /// Fail if Cargo.lock would change
    #[arg(long)]
    locked: bool,
    /// Do not use the network
    #[arg(long)]
    offline: bool,
    /// Both --locked and --offline
    #[arg(long)]
    frozen: bool,
    /// Read rustdoc's JSON instead of running cargo; `-` is standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = CARGO_FLAGS)]
    rustdoc_json: Option<PathBuf>,
    /// A folder with the JSON of the dependencies, as CRATE.json
    #[arg(long, value_name = "DIR", requires = "rustdoc_json")]
    extern_json: Option<PathBuf>,
    /// The folder that the JSON's file names are relative to [default: found above the JSON, or here]
    #[arg(long, value_name = "DIR", requires = "rustdoc_json")]
    source_root: Option<PathBuf>,
    /// Take std with its docs from `toolchain`, or from a folder of JSON [default: built-in facts]
    #[arg(long, value_name = "toolchain|DIR")]
    std: Option<PathBuf>,
    /// Include private items
    #[arg(long)]
    private: bool,
}

impl InputArguments {
    pub fn into_input(self, terminal: &Terminal) -> Input {
        let mut input = terminal.observe(Input::default());
        input.manifest_path = self.manifest_path;
        input.packages = self.package;
        input.workspace = self.workspace;
        input.exclude = self.exclude;
        input.published = self.published;
        input.features = self.features;
        input.all_features = self.all_features;
        input.no_default_features = self.no_default_features;
        input.target = self.target;
        input.docs_rs = self.docs_rs;
        input.locked = self.locked || self.frozen;
        input.offline = self.offline || self.frozen;
        input.rustdoc_json = self.rustdoc_json;
        input.extern_json = self.extern_json;
        input.source_root = self.source_root;
        input.private = self.private;
        input.std = match self.std {
            None => StdSource::Snapshot,
            Some(word) if word.as_os_str() == "toolchain" => StdSource::Toolchain,
            Some(folder) => StdSource::Folder(folder),
        };
        input
    }
}

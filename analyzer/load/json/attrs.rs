//! An item's attributes. rustdoc gives some a structure, some as source text, and some as the compiler's debug output,
//! and which it is changes with the format.

use rustdoc_types as rd;

use super::debug_attrs::{self, DebugAttribute};
use crate::graph::{Attrs, Inline, LintLevel, Release, Stability};
use crate::load::source::Meta;

/// The only lints whose levels any rule reads.
const LINT_PREFIXES: [&str; 7] = [
    "rustdoc::",
    "broken_intra_doc_links",
    "intra_doc_link_resolution_failure",
    "warnings",
    "private_",
    "unnameable_types",
    "missing_docs",
];

/// All that an item's attributes say.
#[derive(Default)]
pub struct Marks {
    /// None until one is set, which on most items none is.
    pub attrs: Option<Box<Attrs>>,
    pub stability: Stability,
    /// On std's functions: whether, and since when, they can be called in constants.
    pub const_stability: Stability,
}

impl Marks {
    pub fn add(&mut self, attribute: rd::Attribute) {
        match attribute {
            rd::Attribute::NonExhaustive => self.attrs().non_exhaustive = true,
            rd::Attribute::MustUse { reason } => self.attrs().must_use = Some(reason.unwrap_or_default()),
            rd::Attribute::Repr(repr) => self.attrs().repr = repr_text(repr),
            rd::Attribute::Other(text) => self.read_text(&text),
            _ => {}
        }
    }

    pub fn attrs(&mut self) -> &mut Attrs {
        self.attrs.get_or_insert_default()
    }

    pub fn read_text(&mut self, text: &str) {
        if let Some(debug_output) = text.strip_prefix("#[attr = ") {
            self.read_debug_output(debug_output);
            return;
        }
        if let Some(meta) = Meta::parse(text) {
            self.read_source(&meta);
        }
    }

    fn read_debug_output(&mut self, text: &str) {
        match debug_attrs::parse(text) {
            Some(DebugAttribute::Cfg(conditions)) => self.attrs().cfg.extend(conditions),
            Some(DebugAttribute::Stability(stability)) => self.stability = stability,
            Some(DebugAttribute::ConstStability(stability)) => self.const_stability = stability,
            Some(DebugAttribute::NonExhaustive) => self.attrs().non_exhaustive = true,
            Some(DebugAttribute::MustUse(reason)) => self.attrs().must_use = Some(reason),
            Some(DebugAttribute::Repr(hints)) => self.attrs().repr = join_hints(&hints),
            None => {}
        }
    }

    fn read_source(&mut self, meta: &Meta) {
        let since = meta.entry("since").and_then(|entry| entry.value.as_deref());
        match meta.name.as_str() {
            "non_exhaustive" => self.attrs().non_exhaustive = true,
            "must_use" => self.attrs().must_use = Some(meta.value.clone().unwrap_or_default()),
            "repr" => self.attrs().repr = Some(meta.list_text().replace("packed(1)", "packed")),
            // Some releases write an evaluated `cfg` as `<cfg>` or `<cfg_trace>`. The name comes without the brackets.
            "cfg" | "cfg_trace" => self.attrs().cfg.extend(meta.conditions()),
            "unstable" => self.stability = Stability::Unstable,
            "stable" => self.stability = stable_since(since),
            "rustc_const_stable" => self.const_stability = stable_since(since),
            "allow" | "expect" | "warn" | "deny" | "forbid" => self.read_lint_level(meta),
            "doc" => self.read_doc_options(meta),
            _ => {}
        }
    }

    fn read_lint_level(&mut self, attribute: &Meta) {
        let Some(level) = LintLevel::named(&attribute.name) else {
            return;
        };
        for lint in &attribute.list {
            if LINT_PREFIXES.iter().any(|prefix| lint.name.starts_with(prefix)) {
                self.attrs().lints.push((lint.name.as_str().into(), level));
            }
        }
    }

    fn read_doc_options(&mut self, doc: &Meta) {
        for option in &doc.list {
            match option.name.as_str() {
                "hidden" => self.attrs().hidden = true,
                "inline" => self.attrs().inline = Inline::Always,
                "no_inline" => self.attrs().inline = Inline::Never,
                "alias" => {
                    // It is written as `alias = "one"`, or as `alias("one", "two")`.
                    let listed = option.list.iter().filter_map(|entry| entry.value.clone());
                    self.attrs()
                        .aliases
                        .extend(option.value.clone().into_iter().chain(listed));
                }
                "html_root_url" => self.attrs().html_root.clone_from(&option.value),
                _ => {}
            }
        }
    }
}

pub fn structured_stability(stability: rd::Stability) -> Stability {
    match stability.level {
        rd::StabilityLevel::Stable { since } => stable_since(since.as_deref()),
        rd::StabilityLevel::Unstable => Stability::Unstable,
    }
}

/// A version that is no number stands for a release that is still to come.
fn stable_since(version: Option<&str>) -> Stability {
    let minor = version.and_then(|version| version.split('.').nth(1));
    Stability::Stable(minor.and_then(|minor| minor.parse().ok()).unwrap_or(Release::MAX))
}

/// What stands between the parentheses of `#[repr(…)]`.
fn repr_text(repr: rd::AttributeRepr) -> Option<String> {
    let mut hints = Vec::new();
    match repr.kind {
        rd::ReprKind::Rust => {}
        rd::ReprKind::C => hints.push("C".to_owned()),
        rd::ReprKind::Transparent => hints.push("transparent".to_owned()),
        rd::ReprKind::Simd => hints.push("simd".to_owned()),
    }
    if let Some(integer) = repr.int {
        hints.push(integer);
    }
    if let Some(bytes) = repr.align {
        hints.push(format!("align({bytes})"));
    }
    match repr.packed {
        Some(1) => hints.push("packed".to_owned()),
        Some(bytes) => hints.push(format!("packed({bytes})")),
        None => {}
    }
    join_hints(&hints)
}

fn join_hints(hints: &[String]) -> Option<String> {
    if hints.is_empty() { None } else { Some(hints.join(", ")) }
}

//! A link as it stands in the Markdown, before it is resolved.

use std::ops::Range;

use pulldown_cmark::LinkType;

use super::link_syntax::{Destination, classify};
use crate::graph::Name;

/// A crate can have a million of these, so its short texts take no allocation.
#[derive(Clone, Debug)]
pub struct WrittenLink {
    pub text: Name,
    pub destination: Name,
    pub parsed: Destination,
    pub title: Box<str>,
    /// Where the destination stands in the Markdown.
    pub range: Range<usize>,
    /// Where the link stands, brackets and all.
    pub whole: Range<usize>,
    /// False for a definition that nothing refers to.
    pub is_used: bool,
    pub form: LinkForm,
}

/// Where a link's destination is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkForm {
    /// `[text](destination)`.
    Inline,
    /// `[label]: destination`.
    Definition,
    /// The same, for a link that is written `[label][]`.
    CollapsedDefinition,
    /// `[destination]` or `[text][destination]`, with no definition. Only a path can stand there.
    Label,
    /// `<destination>`, or an attribute of raw HTML. Only a URL can stand there.
    Raw,
}

impl LinkForm {
    pub(super) fn of(kind: LinkType) -> LinkForm {
        match kind {
            LinkType::Inline => LinkForm::Inline,
            LinkType::Reference | LinkType::Shortcut => LinkForm::Definition,
            LinkType::Collapsed => LinkForm::CollapsedDefinition,
            LinkType::ReferenceUnknown | LinkType::CollapsedUnknown | LinkType::ShortcutUnknown => LinkForm::Label,
            _ => LinkForm::Raw,
        }
    }
}

impl WrittenLink {
    /// A `[label]: destination` line that nothing is known to use yet.
    pub(super) fn definition(markdown: &str, label: &str, destination: &str, span: Range<usize>) -> WrittenLink {
        let after_label = match markdown[span.clone()].find("]:") {
            Some(at) => span.start + at + "]:".len(),
            None => span.start,
        };
        WrittenLink {
            text: label.into(),
            destination: destination.into(),
            parsed: classify(destination, LinkType::Reference),
            title: Box::default(),
            range: locate(markdown, after_label..span.end, destination),
            whole: 0..0,
            is_used: false,
            form: LinkForm::Definition,
        }
    }

    /// The value of an attribute in raw HTML, which rustdoc never takes for a path.
    pub(super) fn attribute(markdown: &str, value: Range<usize>) -> WrittenLink {
        WrittenLink {
            text: Name::default(),
            destination: markdown[value.clone()].replace("&amp;", "&").into(),
            parsed: Destination::Other,
            title: Box::default(),
            whole: value.clone(),
            range: value,
            is_used: true,
            form: LinkForm::Raw,
        }
    }
}

/// Where the destination of a link that has no definition stands, given where the whole link does.
pub(super) fn destination_range(
    markdown: &str,
    whole: Range<usize>,
    kind: LinkType,
    destination: &str,
) -> Range<usize> {
    let end_of_text = match kind {
        LinkType::Inline => markdown[whole.clone()].rfind("]("),
        LinkType::ReferenceUnknown => markdown[whole.clone()].rfind("]["),
        _ => None,
    };
    let start = match end_of_text {
        Some(at) => whole.start + at + 2,
        None => whole.start,
    };
    locate(markdown, start..whole.end, destination)
}

/// Where a destination stands within a range, without its backticks. One that has escapes gets the whole range.
fn locate(markdown: &str, within: Range<usize>, destination: &str) -> Range<usize> {
    let bare = destination.trim_matches('`');
    match markdown[within.clone()].find(bare) {
        Some(at) => within.start + at..within.start + at + bare.len(),
        None => within,
    }
}

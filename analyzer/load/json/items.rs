//! Lowers rustdoc's items, which is to read their text as the graph's.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustdoc_types as rd;

use super::attrs::{Marks, structured_stability};
use super::numbering::Crates;
use super::reader::ItemReader;
use crate::graph::{Attrs, Def, Item, ItemId, RawDocs, Span, Stability, Visibility};

/// Lets neighbouring items share the name of their file, which is nearly always the same.
#[derive(Default)]
pub struct FileNames {
    last: Arc<str>,
}

impl FileNames {
    fn shared(&mut self, name: &str) -> Arc<str> {
        if name != &*self.last {
            self.last = name.into();
        }
        self.last.clone()
    }
}

impl ItemReader<'_> {
    /// Fills in everything but `path` and `parent`, which take more than the item to know. What is not this document's
    /// to describe gives a stub.
    pub fn whole_item(&mut self, crates: Crates<'_>, files: &mut FileNames) -> Option<Item> {
        self.first("id")?.number()?;
        let crate_id = self.then("crate_id")?.number()?;
        let name = self.then("name")?.or_null(Self::name)?;
        let span = self.then("span")?.or_null(|reader| reader.span(files))?;
        let visibility = self.then("visibility")?.visibility()?;
        let docs = self.docs()?;
        let marks = self.marks()?;

        let is_foreign_impl = self.then("inner")?.rest.starts_with("{\"impl\":") && crate_id != 0;
        let Some(krate) = crates.get(crate_id).filter(|_| !is_foreign_impl) else {
            self.ignore()?;
            return self.end_of_item(Item {
                krate: crates.own,
                ..Item::default()
            });
        };
        let mut item = self.definition(name.as_deref())?;
        if !matches!(item.def, Def::Use { .. }) {
            item.name = name.unwrap_or_default();
        }
        if let Some(bare) = item.name.strip_prefix("r#") {
            item.name = bare.into();
        }
        item.krate = krate;
        item.visibility = visibility;
        item.span = span;
        item.docs = docs;
        add_marks(&mut item, marks);
        self.end_of_item(item)
    }

    fn end_of_item(&self, item: Item) -> Option<Item> {
        if self.rest == "}" { Some(item) } else { None }
    }

    fn span(&mut self, files: &mut FileNames) -> Option<Span> {
        let file = files.shared(&self.first("filename")?.string()?);
        let start = self.then("begin")?.position()?;
        let end = self.then("end")?.position()?;
        self.end(Span { file, start, end })
    }

    fn position(&mut self) -> Option<(u32, u32)> {
        let position = (self.expect("[")?.number()?, self.expect(",")?.number()?);
        self.expect("]")?;
        Some(position)
    }

    fn visibility(&mut self) -> Option<Visibility> {
        if self.skips("\"default\"") {
            return Some(Visibility::Inherited);
        }
        Some(match self.by_serde()? {
            rd::Visibility::Public => Visibility::Public,
            rd::Visibility::Default => Visibility::Inherited,
            rd::Visibility::Crate => Visibility::Crate,
            rd::Visibility::Restricted { .. } => Visibility::Restricted,
        })
    }

    fn docs(&mut self) -> Option<Option<Box<RawDocs>>> {
        let text: Option<String> = self.then("docs")?.or_null(Self::by_serde)?;
        let text = text.filter(|text| !text.trim().is_empty()).unwrap_or_default();
        let links = self.then("links")?.links()?;
        // An item without docs can have links in its deprecation note.
        if text.is_empty() && links.is_empty() {
            return Some(None);
        }
        Some(Some(Box::new(RawDocs { text, links })))
    }

    fn links(&mut self) -> Option<Vec<(String, Option<ItemId>)>> {
        if self.skips("{}") {
            return Some(Vec::new());
        }
        let sorted: BTreeMap<String, rd::Id> = self.by_serde()?;
        let links = sorted.into_iter().map(|(link, id)| (link, self.numbering.get(id)));
        Some(links.collect())
    }

    fn marks(&mut self) -> Option<Marks> {
        let mut marks = Marks::default();
        self.then("attrs")?.list(|reader| reader.attribute(&mut marks))?;
        if let Some(rd::Deprecation { since, note }) = self.then("deprecation")?.or_null(Self::by_serde)? {
            marks.attrs().deprecated = Some((since, note));
        }
        if let Some(stability) = self.if_next("stability")? {
            marks.stability = structured_stability(stability);
        }
        if let Some(stability) = self.if_next("const_stability")? {
            marks.const_stability = structured_stability(stability);
        }
        Some(marks)
    }

    /// What a derive writes has one of the first two forms, and that is most of a crate.
    fn attribute(&mut self, marks: &mut Marks) -> Option<()> {
        if self.skips("{\"other\":") {
            marks.read_text(&self.string()?);
            self.expect("}")?;
        } else if !self.skips("\"automatically_derived\"") {
            marks.add(self.by_serde()?);
        }
        Some(())
    }
}

fn add_marks(item: &mut Item, marks: Marks) {
    item.stability = marks.stability;
    // A stable function of std that is not marked as stable in constants is `const` for nightly compilers alone.
    if let Def::Function { signature, .. } = &mut item.def
        && matches!(marks.stability, Stability::Stable(_))
        && !matches!(marks.const_stability, Stability::Stable(_))
    {
        signature.is_const = false;
    }
    item.attrs = marks.attrs.filter(|attrs| **attrs != Attrs::default());
}

//! Reads what differs from one kind of item to the next. Each method gives an item with just its kind, its definition,
//! its generics and its members.

use apigraph_schema::ItemKind;
use rustdoc_types as rd;
use serde::de::IgnoredAny;

use super::reader::ItemReader;
use crate::graph::{Def, Impl, Item, ItemId, Origin, Primitive, Shape};

/// How the text of an impl ends, unless it is a copy of a blanket impl.
const END_OF_PLAIN_IMPL: &str = "\"blanket_impl\":null}}}";

impl ItemReader<'_> {
    pub fn definition(&mut self, own_name: Option<&str>) -> Option<Item> {
        if self.skips("\"extern_type\"") {
            return Some(plain(ItemKind::ExternType, Def::Opaque));
        }
        let item = match self.variant()? {
            "function" => self.function()?,
            "impl" => self.impl_block()?,
            "module" => Item {
                members: self.numbering.get_all(self.by_serde::<rd::Module>()?.items),
                ..plain(ItemKind::Module, Def::Module)
            },
            "extern_crate" => self.extern_crate(own_name)?,
            "use" => self.import()?,
            "struct" => self.structure()?,
            "union" => self.union_or_enum(ItemKind::Union, "has_stripped_fields", "fields")?,
            "enum" => self.union_or_enum(ItemKind::Enum, "has_stripped_variants", "variants")?,
            "variant" => self.enum_variant()?,
            "struct_field" => plain(ItemKind::Field, Def::Field(self.ty()?)),
            "trait" => self.trait_definition()?,
            "trait_alias" => self.trait_alias()?,
            "type_alias" => self.type_alias()?,
            "constant" => self.constant()?,
            "assoc_const" => self.associated_constant()?,
            "static" => self.static_value()?,
            "assoc_type" => self.associated_type()?,
            "macro" => plain(ItemKind::Macro, Def::Macro(self.by_serde()?)),
            "proc_macro" => procedural_macro(self.by_serde()?),
            "primitive" => self.ignore().map(|()| plain(ItemKind::Primitive, Def::Opaque))?,
            _ => return None,
        };
        self.end(item)
    }

    /// Ids that the document does not describe are dropped.
    fn ids(&mut self) -> Option<Vec<ItemId>> {
        let ids = self.list(|reader| reader.number().map(rd::Id))?;
        Some(self.numbering.get_all(ids))
    }

    fn function(&mut self) -> Option<Item> {
        let mut signature = Box::new(self.first("sig")?.signature()?);
        let generics = self.then("generics")?.generics()?;
        self.then("header")?.header(&mut signature)?;
        let has_body = self.then("has_body")?.flag()?;
        self.if_next::<IgnoredAny>("default_unstable")?;
        let kind = match signature.receiver() {
            Some(_) => ItemKind::Method,
            None => ItemKind::Function,
        };
        self.end(Item {
            generics,
            ..plain(kind, Def::Function { signature, has_body })
        })
    }

    fn impl_block(&mut self) -> Option<Item> {
        let is_unsafe = self.first("is_unsafe")?.flag()?;
        let generics = self.then("generics")?.generics()?;
        let provided = self.then("provided_trait_methods")?.list(Self::name)?;
        let trait_ = self.then("trait")?.or_null(Self::path)?;
        // In a copy of a blanket impl, `for` is the type that the copy was made for, and not the one that was written.
        let mut written_type = None;
        if self.then("for")?.rest.ends_with(END_OF_PLAIN_IMPL) {
            written_type = Some(self.ty()?);
        } else {
            self.ignore()?;
        }
        let members = self.then("items")?.ids()?;
        let is_negative = self.then("is_negative")?.flag()?;
        let is_synthetic = self.then("is_synthetic")?.flag()?;
        let (origin, self_ty) = match self.then("blanket_impl")?.or_null(Self::ty)? {
            Some(parameter) => (Origin::Blanket, parameter),
            None if is_synthetic => (Origin::Auto, written_type?),
            None => (Origin::Written, written_type?),
        };
        let block = Box::new(Impl {
            trait_,
            self_ty,
            origin,
            is_negative,
            is_unsafe,
            provided,
        });
        self.end(Item {
            generics,
            members,
            ..plain(ItemKind::Impl, Def::Impl(block))
        })
    }

    /// rustdoc has the two names either way round. The item's own name is the one that is bound.
    fn extern_crate(&mut self, own_name: Option<&str>) -> Option<Item> {
        let name = self.first("name")?.name()?;
        let rename = self.then("rename")?.or_null(Self::name)?;
        let source = rename
            .filter(|rename| Some(rename.as_str()) != own_name)
            .unwrap_or(name);
        self.end(plain(ItemKind::Unknown, Def::ExternCrate { source }))
    }

    /// Unlike any other item, it has its name here.
    fn import(&mut self) -> Option<Item> {
        let import: rd::Use = self.by_serde()?;
        let target = match import.id {
            Some(id) => Some(self.numbering.get_or_add(id, &import.source, self.item)),
            // rustdoc gives an imported primitive no id.
            None => Primitive::named(import.source.rsplit("::").next()?).map(Primitive::item),
        };
        let def = Def::Use {
            source: import.source,
            target,
            glob: import.is_glob,
        };
        Some(Item {
            name: import.name.into(),
            ..plain(ItemKind::Unknown, def)
        })
    }

    fn structure(&mut self) -> Option<Item> {
        let (shape, stripped, fields) = match self.first("kind")?.by_serde()? {
            rd::StructKind::Unit => (Shape::Unit, false, Vec::new()),
            rd::StructKind::Tuple(fields) => (Shape::Tuple, fields.contains(&None), described_fields(fields)),
            rd::StructKind::Plain {
                fields,
                has_stripped_fields,
            } => (Shape::Braced, has_stripped_fields, fields),
        };
        let generics = self.then("generics")?.generics()?;
        let impls = self.then("impls")?.ids()?;
        self.end(Item {
            generics,
            members: self.numbering.get_all(fields),
            ..plain(ItemKind::Struct, Def::Type { shape, impls, stripped })
        })
    }

    fn union_or_enum(&mut self, kind: ItemKind, stripped_key: &str, members_key: &str) -> Option<Item> {
        let generics = self.first("generics")?.generics()?;
        let stripped = self.then(stripped_key)?.flag()?;
        let members = self.then(members_key)?.ids()?;
        let impls = self.then("impls")?.ids()?;
        let shape = Shape::Braced;
        self.end(Item {
            generics,
            members,
            ..plain(kind, Def::Type { shape, impls, stripped })
        })
    }

    fn enum_variant(&mut self) -> Option<Item> {
        let variant: rd::Variant = self.by_serde()?;
        let (shape, fields) = match variant.kind {
            rd::VariantKind::Plain => (Shape::Unit, Vec::new()),
            rd::VariantKind::Tuple(fields) => (Shape::Tuple, described_fields(fields)),
            rd::VariantKind::Struct { fields, .. } => (Shape::Braced, fields),
        };
        let discriminant = variant.discriminant.map(|discriminant| discriminant.value);
        Some(Item {
            members: self.numbering.get_all(fields),
            ..plain(ItemKind::Variant, Def::Variant { shape, discriminant })
        })
    }

    fn trait_definition(&mut self) -> Option<Item> {
        let is_auto = self.first("is_auto")?.flag()?;
        let is_unsafe = self.then("is_unsafe")?.flag()?;
        let dyn_compatible = self.then("is_dyn_compatible")?.flag()?;
        let members = self.then("items")?.ids()?;
        let generics = self.then("generics")?.generics()?;
        let supertraits = self.then("bounds")?.bounds()?;
        self.then("implementations")?.ignore()?;
        let def = Def::Trait {
            supertraits,
            is_auto,
            is_unsafe,
            dyn_compatible,
        };
        self.end(Item {
            generics,
            members,
            ..plain(ItemKind::Trait, def)
        })
    }

    fn trait_alias(&mut self) -> Option<Item> {
        let generics = self.first("generics")?.generics()?;
        let def = Def::Trait {
            supertraits: self.then("params")?.bounds()?,
            is_auto: false,
            is_unsafe: false,
            dyn_compatible: false,
        };
        self.end(Item {
            generics,
            ..plain(ItemKind::TraitAlias, def)
        })
    }

    fn type_alias(&mut self) -> Option<Item> {
        let ty = self.first("type")?.ty()?;
        let generics = self.then("generics")?.generics()?;
        self.end(Item {
            generics,
            ..plain(ItemKind::TypeAlias, Def::Alias(ty))
        })
    }

    fn constant(&mut self) -> Option<Item> {
        let def = Def::Value {
            ty: Box::new(self.first("type")?.ty()?),
            value: written_or_computed(self.then("const")?.by_serde()?),
            mutable: false,
        };
        self.end(plain(ItemKind::Constant, def))
    }

    fn associated_constant(&mut self) -> Option<Item> {
        let def = Def::Value {
            ty: Box::new(self.first("type")?.ty()?),
            value: self.then("value")?.by_serde()?,
            mutable: false,
        };
        self.if_next::<IgnoredAny>("default_unstable")?;
        self.end(plain(ItemKind::Constant, def))
    }

    fn static_value(&mut self) -> Option<Item> {
        let def = Def::Value {
            ty: Box::new(self.first("type")?.ty()?),
            value: None,
            mutable: self.then("is_mutable")?.flag()?,
        };
        self.then("expr")?.ignore()?;
        self.then("is_unsafe")?.ignore()?;
        self.end(plain(ItemKind::Static, def))
    }

    fn associated_type(&mut self) -> Option<Item> {
        let generics = self.first("generics")?.generics()?;
        let bounds = self.then("bounds")?.bounds()?;
        let ty = self.then("type")?.or_null(Self::ty)?.map(Box::new);
        self.if_next::<IgnoredAny>("default_unstable")?;
        self.end(Item {
            generics,
            ..plain(ItemKind::AssociatedType, Def::AssociatedType { bounds, ty })
        })
    }
}

/// An item without generics or members.
fn plain(kind: ItemKind, def: Def) -> Item {
    Item {
        kind,
        def,
        ..Item::default()
    }
}

fn procedural_macro(source: rd::ProcMacro) -> Item {
    match source.kind {
        rd::MacroKind::Bang => plain(ItemKind::Macro, Def::Macro(String::new())),
        rd::MacroKind::Attr => plain(ItemKind::AttributeMacro, Def::Macro(String::new())),
        rd::MacroKind::Derive => plain(ItemKind::DeriveMacro, Def::Macro(source.helpers.join(", "))),
    }
}

/// Among a tuple's fields, `None` keeps the place of one that the JSON leaves out.
fn described_fields(fields: Vec<Option<rd::Id>>) -> Vec<rd::Id> {
    fields.into_iter().flatten().collect()
}

/// rustdoc writes `_` or `{ _ }` for an expression that it does not print, and may know its value instead.
fn written_or_computed(constant: rd::Constant) -> Option<String> {
    match constant.expr.as_str() {
        "_" | "{ _ }" | "" => constant.value,
        _ => Some(constant.expr),
    }
}

//! The built-in types.

use super::id::ItemId;

/// A built-in type, or a family of them, by the name of its page in std's docs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Primitive(u8);

impl Primitive {
    /// Their order gives their ids, which the snapshot of std relies on.
    const NAMES: [&str; 27] = [
        "array",
        "bool",
        "char",
        "f128",
        "f16",
        "f32",
        "f64",
        "fn",
        "i128",
        "i16",
        "i32",
        "i64",
        "i8",
        "isize",
        "never",
        "pointer",
        "reference",
        "slice",
        "str",
        "tuple",
        "u128",
        "u16",
        "u32",
        "u64",
        "u8",
        "unit",
        "usize",
    ];

    pub fn all() -> impl Iterator<Item = Primitive> {
        (0..Self::NAMES.len() as u8).map(Primitive)
    }

    #[inline]
    pub fn named(name: &str) -> Option<Primitive> {
        let index = Self::NAMES.iter().position(|&known| known == name)?;
        Some(Primitive(index as u8))
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self.0 as usize]
    }

    /// Every graph starts with one item for each primitive.
    pub fn item(self) -> ItemId {
        ItemId(self.0.into())
    }
}

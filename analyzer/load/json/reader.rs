//! Reads the text of one item from left to right, laid out exactly as `rustdoc_types` writes it: without spaces, and
//! with each object's keys in their order. A key then need only be confirmed, and nothing is built on the way.
//!
//! Every method gives None for any other text, and does not say why. `serde_json` is then asked, and what it accepts is
//! written out in this layout and read again. It also reads the parts that are rare and have no types in them.

use std::borrow::Cow;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::numbering::Numbering;
use crate::graph::{ItemId, Name};

/// A list of up to this many values gets no room to spare. Most have one or two, and there are millions of them.
const SHORT_LIST: usize = 4;

pub struct ItemReader<'a> {
    /// The text that is still to be read.
    pub rest: &'a str,
    pub numbering: &'a Numbering,
    /// The item that is being read.
    pub item: ItemId,
}

// Where the small methods are inlined, the text that they expect is a constant and takes an instruction to compare.
impl<'a> ItemReader<'a> {
    /// Passes over this text if it comes next.
    #[inline(always)]
    pub fn skips(&mut self, text: &str) -> bool {
        self.expect(text).is_some()
    }

    #[inline(always)]
    pub fn expect(&mut self, text: &str) -> Option<&mut Self> {
        self.rest = self.rest.strip_prefix(text)?;
        Some(self)
    }

    /// Opens an object, and goes to the value of its first key.
    #[inline(always)]
    pub fn first(&mut self, key: &str) -> Option<&mut Self> {
        self.expect("{\"")?.expect(key)?.expect("\":")
    }

    /// Goes to the value of the object's next key.
    #[inline(always)]
    pub fn then(&mut self, key: &str) -> Option<&mut Self> {
        self.rest = self.rest.strip_prefix(",\"")?.strip_prefix(key)?.strip_prefix("\":")?;
        Some(self)
    }

    /// Closes the object, which has given this value.
    #[inline(always)]
    pub fn end<T>(&mut self, value: T) -> Option<T> {
        self.expect("}")?;
        Some(value)
    }

    /// Opens an object whose one key names a variant, and gives that name.
    #[inline]
    pub fn variant(&mut self) -> Option<&'a str> {
        let name = self.expect("{")?.plain_string()?;
        self.expect(":")?;
        Some(name)
    }

    #[inline]
    pub fn flag(&mut self) -> Option<bool> {
        if self.skips("false") {
            return Some(false);
        }
        self.expect("true")?;
        Some(true)
    }

    #[inline]
    pub fn number(&mut self) -> Option<u32> {
        let length = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        let (digits, rest) = self.rest.split_at(length);
        self.rest = rest;
        digits.parse().ok()
    }

    #[inline]
    pub fn string(&mut self) -> Option<Cow<'a, str>> {
        match self.plain_string() {
            Some(text) => Some(Cow::Borrowed(text)),
            None => self.by_serde().map(Cow::Owned),
        }
    }

    pub fn name(&mut self) -> Option<Name> {
        Some(Name::new(self.string()?))
    }

    /// Takes the string that comes next, unless it has an escape.
    #[inline]
    fn plain_string(&mut self) -> Option<&'a str> {
        let inside = self.rest.strip_prefix('"')?;
        let (text, after) = inside.split_at(memchr::memchr2(b'"', b'\\', inside.as_bytes())?);
        self.rest = after.strip_prefix('"')?;
        Some(text)
    }

    #[inline(always)]
    pub fn or_null<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<Option<T>> {
        if self.skips("null") {
            Some(None)
        } else {
            read(self).map(Some)
        }
    }

    #[inline]
    pub fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut values = Vec::new();
        self.expect("[")?;
        while !self.skips("]") {
            if !values.is_empty() {
                self.expect(",")?;
            }
            if values.len() < SHORT_LIST {
                values.reserve_exact(1);
            }
            values.push(read(self)?);
        }
        Some(values)
    }

    pub fn by_serde<T: Deserialize<'a>>(&mut self) -> Option<T> {
        let mut values = serde_json::Deserializer::from_str(self.rest).into_iter::<T>();
        let value = values.next()?.ok()?;
        self.rest = &self.rest[values.byte_offset()..];
        Some(value)
    }

    /// Passes over a value that the graph has no use for.
    pub fn ignore(&mut self) -> Option<()> {
        self.by_serde().map(|IgnoredAny| ())
    }

    /// The value of a key that only newer formats have, and that is mostly null in those.
    #[inline(always)]
    pub fn if_next<T: Deserialize<'a>>(&mut self, key: &str) -> Option<Option<T>> {
        match self.then(key) {
            Some(value) => value.or_null(Self::by_serde),
            None => Some(None),
        }
    }
}

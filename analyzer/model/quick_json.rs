//! Writes the bytes that `serde_json` would, in less time: a field's name is a word of ours and is not searched for
//! what needs an escape, and other text is searched eight bytes at a time.
//!
//! It knows the shapes that a model is made of. A value with any other is left to `serde_json`.

use std::fmt;

use serde::ser::{self, Impossible, Serialize};

/// Adds the value's JSON to `out`.
pub fn append(out: &mut Vec<u8>, value: &impl Serialize) {
    let start = out.len();
    if value.serialize(Output(out)).is_err() {
        out.truncate(start);
        serde_json::to_writer(out, value).expect("writing to memory succeeds");
    }
}

#[derive(Debug)]
struct OtherShape;

type Result<T = ()> = std::result::Result<T, OtherShape>;

impl fmt::Display for OtherShape {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("no model has a value of this shape")
    }
}

impl std::error::Error for OtherShape {}

impl ser::Error for OtherShape {
    fn custom<T: fmt::Display>(_: T) -> OtherShape {
        OtherShape
    }
}

/// The position of the first quote, backslash or control character among eight bytes.
#[inline]
fn first_special(bytes: [u8; 8]) -> Option<usize> {
    let each = |byte: u8| u64::from_le_bytes([byte; 8]);
    // Taking a limit from a smaller byte sets its high bit. The borrow can mark later bytes too, but no earlier one.
    let below = |word: u64, limit: u8| word.wrapping_sub(each(limit)) & !word & each(0x80);
    let word = u64::from_le_bytes(bytes);
    let marks = below(word, b' ') | below(word ^ each(b'"'), 1) | below(word ^ each(b'\\'), 1);
    if marks == 0 {
        return None;
    }
    Some(marks.trailing_zeros() as usize / 8)
}

/// How many bytes at the start need no escape.
#[inline]
fn plain_length(bytes: &[u8]) -> usize {
    let Some(&last_word) = bytes.last_chunk::<8>() else {
        let is_plain = |&&byte: &&u8| byte >= b' ' && byte != b'"' && byte != b'\\';
        return bytes.iter().take_while(is_plain).count();
    };
    let (words, _) = bytes.as_chunks::<8>();
    for (number, &word) in words.iter().enumerate() {
        if let Some(position) = first_special(word) {
            return number * 8 + position;
        }
    }
    // The last word overlaps the one before it.
    first_special(last_word).map_or(bytes.len(), |position| bytes.len() - 8 + position)
}

fn push_string(out: &mut Vec<u8>, text: &str) {
    out.push(b'"');
    let mut rest = text.as_bytes();
    loop {
        let (plain, after) = rest.split_at(plain_length(rest));
        out.extend_from_slice(plain);
        let Some((&special, after)) = after.split_first() else {
            break;
        };
        match special {
            b'"' | b'\\' => out.extend_from_slice(&[b'\\', special]),
            b'\n' => out.extend_from_slice(b"\\n"),
            b'\r' => out.extend_from_slice(b"\\r"),
            b'\t' => out.extend_from_slice(b"\\t"),
            0x08 => out.extend_from_slice(b"\\b"),
            0x0c => out.extend_from_slice(b"\\f"),
            _ => out.extend_from_slice(format!("\\u{special:04x}").as_bytes()),
        }
        rest = after;
    }
    out.push(b'"');
}

struct Output<'a>(&'a mut Vec<u8>);

impl<'a> Output<'a> {
    #[inline]
    fn literal(self, text: &str) -> Result {
        self.0.extend_from_slice(text.as_bytes());
        Ok(())
    }

    #[inline]
    fn open(self, bracket: u8) -> Result<Open<'a>> {
        self.0.push(bracket);
        Ok(Open {
            out: self.0,
            is_empty: true,
        })
    }
}

/// Declares methods of `Serializer` that give up.
macro_rules! other_shapes {
    ($($method:ident($($argument:ty),*) -> $result:ty;)*) => {
        $(fn $method(self, $(_: $argument),*) -> Result<$result> { Err(OtherShape) })*
    };
}

impl<'a> ser::Serializer for Output<'a> {
    type Ok = ();
    type Error = OtherShape;
    type SerializeSeq = Open<'a>;
    type SerializeMap = Open<'a>;
    type SerializeStruct = Open<'a>;
    type SerializeTuple = Impossible<(), OtherShape>;
    type SerializeTupleStruct = Impossible<(), OtherShape>;
    type SerializeTupleVariant = Impossible<(), OtherShape>;
    type SerializeStructVariant = Impossible<(), OtherShape>;

    fn serialize_bool(self, value: bool) -> Result {
        self.literal(if value { "true" } else { "false" })
    }

    fn serialize_u8(self, value: u8) -> Result {
        self.serialize_u64(value.into())
    }

    fn serialize_u32(self, value: u32) -> Result {
        self.serialize_u64(value.into())
    }

    fn serialize_u64(self, value: u64) -> Result {
        self.literal(itoa::Buffer::new().format(value))
    }

    #[inline]
    fn serialize_str(self, text: &str) -> Result {
        push_string(self.0, text);
        Ok(())
    }

    fn serialize_none(self) -> Result {
        self.literal("null")
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result {
        value.serialize(self)
    }

    #[inline]
    fn serialize_unit_variant(self, _: &str, _: u32, word: &str) -> Result {
        self.serialize_str(word)
    }

    #[inline]
    fn serialize_seq(self, _: Option<usize>) -> Result<Open<'a>> {
        self.open(b'[')
    }

    #[inline]
    fn serialize_map(self, _: Option<usize>) -> Result<Open<'a>> {
        self.open(b'{')
    }

    #[inline]
    fn serialize_struct(self, _: &str, _: usize) -> Result<Open<'a>> {
        self.open(b'{')
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, _: &T) -> Result {
        Err(OtherShape)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(self, _: &str, _: u32, _: &str, _: &T) -> Result {
        Err(OtherShape)
    }

    other_shapes! {
        serialize_i8(i8) -> ();
        serialize_i16(i16) -> ();
        serialize_i32(i32) -> ();
        serialize_i64(i64) -> ();
        serialize_u16(u16) -> ();
        serialize_f32(f32) -> ();
        serialize_f64(f64) -> ();
        serialize_char(char) -> ();
        serialize_bytes(&[u8]) -> ();
        serialize_unit() -> ();
        serialize_unit_struct(&str) -> ();
        serialize_tuple(usize) -> Self::SerializeTuple;
        serialize_tuple_struct(&str, usize) -> Self::SerializeTupleStruct;
        serialize_tuple_variant(&str, u32, &str, usize) -> Self::SerializeTupleVariant;
        serialize_struct_variant(&str, u32, &str, usize) -> Self::SerializeStructVariant;
    }
}

/// An array or an object that is being written.
struct Open<'a> {
    out: &'a mut Vec<u8>,
    is_empty: bool,
}

impl Open<'_> {
    #[inline]
    fn start_entry(&mut self) {
        if !self.is_empty {
            self.out.push(b',');
        }
        self.is_empty = false;
    }
}

impl ser::SerializeSeq for Open<'_> {
    type Ok = ();
    type Error = OtherShape;

    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result {
        self.start_entry();
        value.serialize(Output(self.out))
    }

    #[inline]
    fn end(self) -> Result {
        Output(self.out).literal("]")
    }
}

impl ser::SerializeMap for Open<'_> {
    type Ok = ();
    type Error = OtherShape;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result {
        self.start_entry();
        let start = self.out.len();
        key.serialize(Output(self.out))?;
        // A key that is a number would need quotes.
        if self.out[start] != b'"' {
            return Err(OtherShape);
        }
        Output(self.out).literal(":")
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result {
        value.serialize(Output(self.out))
    }

    fn end(self) -> Result {
        Output(self.out).literal("}")
    }
}

impl ser::SerializeStruct for Open<'_> {
    type Ok = ();
    type Error = OtherShape;

    // Once this is inlined, the name is a constant, and copying it takes an instruction or two.
    #[inline(always)]
    fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result {
        self.start_entry();
        self.out.push(b'"');
        self.out.extend_from_slice(name.as_bytes());
        self.out.extend_from_slice(b"\":");
        value.serialize(Output(self.out))
    }

    #[inline]
    fn end(self) -> Result {
        Output(self.out).literal("}")
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    fn assert_as_serde_json(value: &impl Serialize) {
        let mut out = b"before".to_vec();
        append(&mut out, value);
        let expected = format!("before{}", serde_json::to_string(value).unwrap());
        assert_eq!(String::from_utf8(out).unwrap(), expected);
    }

    #[test]
    fn every_character_is_escaped_as_serde_json_does_wherever_it_stands() {
        for character in ('\0'..='\u{a0}').chain(['\u{2028}', '🦀']) {
            for position in 0..40 {
                assert_as_serde_json(&format!(
                    "{}{character}{}",
                    "a".repeat(position),
                    "é".repeat(position % 7)
                ));
            }
        }
    }

    #[test]
    fn other_shapes_are_left_to_serde_json() {
        assert_as_serde_json(&vec![Some(1.5), None]);
        assert_as_serde_json(&BTreeMap::from([(1u32, true), (2, false)]));
        assert_as_serde_json(&BTreeMap::from([("a", vec![]), ("b", vec![7u64, 8])]));
    }
}

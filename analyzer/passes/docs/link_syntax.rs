//! Tells an intra-doc link from a URL or plain brackets, by rustdoc's rules, and takes it apart.

use std::borrow::Cow;

use pulldown_cmark::LinkType;

use crate::passes::names::Namespace;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ItemPath {
    /// Without generics. The first is empty after a leading `::`.
    pub segments: Box<[String]>,
    pub disambiguator: Option<Disambiguator>,
    pub fragment: Option<String>,
}

/// What a prefix such as `fn@`, or a suffix such as `()`, asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Disambiguator {
    /// The prefix without its `@`, or the one that the suffix stands for.
    pub word: &'static str,
    pub namespace: Namespace,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Destination {
    Item(ItemPath),
    /// Meant as a link to an item, with what is wrong.
    Malformed(&'static str),
    /// A URL, or brackets that are no link.
    Other,
}

/// The words that can stand before an `@`.
const PREFIXES: [(Namespace, &str); 3] = [
    (
        Namespace::Type,
        "struct enum trait union module mod variant type prim primitive tyalias typealias",
    ),
    (Namespace::Value, "const constant static function fn method field value"),
    (Namespace::Macro, "derive macro"),
];

/// Each suffix with the prefix that it stands for. `!()` comes before `()`, which it ends with.
const SUFFIXES: [(&str, &str); 5] = [
    ("!()", "macro"),
    ("!{}", "macro"),
    ("![]", "macro"),
    ("()", "fn"),
    ("!", "macro"),
];

/// What a path may have besides letters and digits.
const PATH_PUNCTUATION: &str = ":_<>, !*&;";

impl Disambiguator {
    fn named(word: &str) -> Option<Disambiguator> {
        PREFIXES.into_iter().find_map(|(namespace, words)| {
            let word = words.split(' ').find(|known| *known == word)?;
            Some(Disambiguator { word, namespace })
        })
    }
}

/// Whether this is a reference without a definition, which can only be meant for rustdoc.
pub fn is_undefined(kind: LinkType) -> bool {
    matches!(
        kind,
        LinkType::ShortcutUnknown | LinkType::CollapsedUnknown | LinkType::ReferenceUnknown
    )
}

pub fn classify(written: &str, kind: LinkType) -> Destination {
    let may_be_url = !is_undefined(kind);
    if matches!(kind, LinkType::Autolink | LinkType::Email) || (may_be_url && written.contains('/')) {
        return Destination::Other;
    }
    let plain = without_backticks(written);
    let (link, fragment) = match plain.split_once('#') {
        Some((link, fragment)) => (link.trim(), Some(fragment)),
        None => (plain.trim(), None),
    };
    if link.is_empty() {
        return Destination::Other;
    }
    if fragment.is_some_and(|fragment| fragment.contains('#')) {
        return Destination::Malformed("it has more than one `#`");
    }
    let (path, disambiguator) = match split_disambiguator(link) {
        Ok(parts) => parts,
        Err(_) if may_be_url && !looks_like_a_path(&link.replace(['@', '(', ')'], "")) => return Destination::Other,
        Err(reason) => return Destination::Malformed(reason),
    };
    // Brackets without backticks or a second pair may well be prose.
    let may_be_prose = kind == LinkType::ShortcutUnknown && !written.contains('`');
    if may_be_prose && is_github_alert(written) {
        return Destination::Other;
    }
    if (may_be_url || may_be_prose) && !looks_like_a_path(path) {
        return Destination::Other;
    }
    match without_generics(path) {
        Err(reason) => Destination::Malformed(reason),
        Ok(path) if path.contains(' ') => Destination::Other,
        Ok(path) => Destination::Item(ItemPath {
            segments: segments_of(&path).into(),
            disambiguator,
            fragment: fragment.map(str::to_owned),
        }),
    }
}

/// They nearly always stand around the whole, and then nothing need be copied.
fn without_backticks(written: &str) -> Cow<'_, str> {
    let inside = written.trim_matches('`');
    if inside.contains('`') {
        inside.replace('`', "").into()
    } else {
        inside.into()
    }
}

/// A crate can have a million links, so no room is left to spare.
fn segments_of(path: &str) -> Vec<String> {
    if !path.contains(':') {
        return vec![path.to_owned()];
    }
    let segments: Vec<&str> = path.split("::").collect();
    segments.iter().map(|&segment| segment.to_owned()).collect()
}

fn looks_like_a_path(text: &str) -> bool {
    text.chars()
        .all(|character| character.is_alphanumeric() || PATH_PUNCTUATION.contains(character))
}

/// As in `> [!NOTE]`.
fn is_github_alert(written: &str) -> bool {
    match written.strip_prefix('!') {
        Some(word) => !word.is_empty() && word.chars().all(|letter| letter.is_ascii_alphabetic()),
        None => false,
    }
}

/// The path, and what its prefix or suffix asks for.
fn split_disambiguator(link: &str) -> Result<(&str, Option<Disambiguator>), &'static str> {
    let (stated, rest) = match link.split_once('@') {
        Some((word, rest)) => {
            let stated = Disambiguator::named(word).ok_or("what stands before its `@` is no kind of item")?;
            (Some(stated), rest)
        }
        None => (None, link),
    };
    for (suffix, word) in SUFFIXES {
        if let Some(path) = rest.strip_suffix(suffix)
            && !path.is_empty()
            && let Some(implied) = Disambiguator::named(word)
        {
            if stated.is_some_and(|stated| stated.namespace != implied.namespace) {
                return Err("its prefix and its suffix ask for different kinds of item");
            }
            return Ok((path.trim(), stated.or(Some(implied))));
        }
    }
    Ok((rest.trim(), stated))
}

fn without_generics(path: &str) -> Result<Cow<'_, str>, &'static str> {
    if !path.contains(['<', '>']) {
        return Ok(path.into());
    }
    let mut outside = String::new();
    let mut depth = 0i32;
    for character in path.chars() {
        match character {
            '<' => depth += 1,
            '>' => depth -= 1,
            _ if depth == 0 => outside.push(character),
            _ => {}
        }
    }
    if depth != 0 {
        return Err("its angle brackets do not balance");
    }
    if path.contains("<<") || path.contains("<>") {
        return Err("its angle brackets are doubled or empty");
    }
    let mut insides = path.split('<').skip(1).filter_map(|rest| rest.split('>').next());
    if insides.any(|inside| inside.contains(" as ")) {
        return Err("rustdoc does not resolve `<Type as Trait>` paths");
    }
    let segments: Vec<&str> = outside.split("::").filter(|segment| !segment.is_empty()).collect();
    if segments.iter().any(|segment| segment.contains(':')) {
        return Err("it has a single `:`");
    }
    if segments.is_empty() {
        return Err("it has generics but no type");
    }
    Ok(segments.join("::").into())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The destination in one line: `kind@path#fragment`, `malformed: reason`, or `other`.
    fn read(written: &str, kind: LinkType) -> String {
        match classify(written, kind) {
            Destination::Item(path) => {
                let prefix = path.disambiguator.map(|asked| format!("{}@", asked.word));
                let fragment = path.fragment.map(|fragment| format!("#{fragment}"));
                prefix.unwrap_or_default() + &path.segments.join("::") + &fragment.unwrap_or_default()
            }
            Destination::Malformed(reason) => format!("malformed: {reason}"),
            Destination::Other => "other".to_owned(),
        }
    }

    fn shortcut(written: &str) -> String {
        read(written, LinkType::ShortcutUnknown)
    }

    #[test]
    fn a_path_loses_its_backticks_and_generics_and_keeps_its_fragment() {
        assert_eq!(shortcut("`Vec<Box<T>>::new`"), "Vec::new");
        assert_eq!(shortcut("Iterator::<Item = u8>::next"), "other");
        assert_eq!(shortcut("`Iterator::<Item = u8>::next`"), "Iterator::next");
        assert_eq!(shortcut("::std::vec#examples"), "::std::vec#examples");
    }

    #[test]
    fn a_suffix_stands_for_a_prefix() {
        assert_eq!(shortcut("parse()"), "fn@parse");
        assert_eq!(shortcut("method@parse()"), "method@parse");
        for written in ["vec!", "vec!()", "`vec![]`", "`vec!{}`"] {
            assert_eq!(shortcut(written), "macro@vec");
        }
        // Alone, it is the never type.
        assert_eq!(shortcut("`!`"), "!");
    }

    #[test]
    fn prose_in_brackets_is_no_link() {
        for written in [
            "0, 1",
            "i + 1",
            "two words",
            "`two words`",
            "!NOTE",
            "a.b",
            "#anchor",
            "",
        ] {
            assert_eq!(shortcut(written), "other", "[{written}]");
        }
    }

    #[test]
    fn a_written_destination_is_a_url_if_it_can_be_one() {
        for written in ["struct.Stack.html", "../index.html", "a/b", "me@example.com", "#usage"] {
            assert_eq!(read(written, LinkType::Inline), "other", "({written})");
        }
        assert_eq!(read("LICENSE", LinkType::Inline), "LICENSE");
        assert_eq!(read("std::vec", LinkType::Autolink), "other");
        // Without a definition, nothing but a path can be meant.
        assert_eq!(shortcut("`a/b`"), "a/b");
    }

    #[test]
    fn a_malformed_path_has_its_reason() {
        for (written, reason) in [
            ("Stack#a#b", "it has more than one `#`"),
            ("thing@Stack", "what stands before its `@` is no kind of item"),
            (
                "struct@Stack()",
                "its prefix and its suffix ask for different kinds of item",
            ),
            ("Vec<T", "its angle brackets do not balance"),
            ("Vec<>", "its angle brackets are doubled or empty"),
            (
                "<Vec as Default>::default",
                "rustdoc does not resolve `<Type as Trait>` paths",
            ),
            ("Vec<T>:new", "it has a single `:`"),
            ("<T>", "it has generics but no type"),
        ] {
            assert_eq!(shortcut(written), format!("malformed: {reason}"));
        }
    }
}

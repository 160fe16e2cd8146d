//! As much of XML as the parts of a workbook need.

use xmlparser::{ElementEnd, Token, Tokenizer};

use crate::Error;

pub(super) fn damaged<Cause>(_: Cause) -> Error {
    Error::new("this .xlsx file is damaged or cut off")
}

/// A piece of XML. Names have no prefix.
pub(super) enum Event<'a, 'b> {
    Start(&'a str, Attributes<'a, 'b>),
    /// The content of an element `t` or `v`, which hold all that a cell shows.
    Text(&'b str),
    End(&'a str),
}

#[derive(Clone, Copy)]
pub(super) struct Attributes<'a, 'b>(&'b [(&'a str, &'a str)]);

impl<'a> Attributes<'a, '_> {
    pub(super) fn get(self, name: &str) -> &'a str {
        self.0
            .iter()
            .find(|attribute| attribute.0 == name)
            .map_or("", |attribute| attribute.1)
    }

    pub(super) fn is_set(self, name: &str) -> bool {
        matches!(self.get(name), "1" | "true")
    }
}

pub(super) fn walk<'a>(
    xml: &'a str,
    mut visit: impl FnMut(Event<'a, '_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let (mut name, mut attributes) = ("", Vec::new());
    // A phonetic run, `rPh`, tells how to pronounce a text, and is no part of it.
    let mut is_phonetic = false;
    for token in Tokenizer::from(xml) {
        let is_shown = matches!(name, "t" | "v") && !is_phonetic;
        match token.map_err(damaged)? {
            Token::ElementStart { local, .. } => {
                name = local.as_str();
                attributes.clear();
            }
            Token::Attribute { local, value, .. } => {
                attributes.push((local.as_str(), value.as_str()));
            }
            Token::ElementEnd { end, .. } => {
                if let ElementEnd::Close(_, local) = end {
                    name = local.as_str();
                } else {
                    is_phonetic |= name == "rPh";
                    visit(Event::Start(name, Attributes(&attributes)))?;
                }
                if end != ElementEnd::Open {
                    is_phonetic &= name != "rPh";
                    visit(Event::End(std::mem::take(&mut name)))?;
                }
            }
            Token::Text { text } if is_shown && text.contains(['&', '_']) => {
                visit(Event::Text(&unescaped(&text)))?;
            }
            Token::Text { text } | Token::Cdata { text, .. } if is_shown => {
                visit(Event::Text(&text))?;
            }
            _ => {}
        }
    }
    Ok(())
}

/// Replaces references such as `&amp;` and `&#8722;`, and Office's own such as `_x000D_`.
pub(super) fn unescaped(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some(first) = text.chars().next() {
        let (character, length) = reference(text).unwrap_or((first, first.len_utf8()));
        plain.push(character);
        text = &text[length..];
    }
    plain
}

/// The character that the start of `text` stands for, and the length of that start.
fn reference(text: &str) -> Option<(char, usize)> {
    const LONGEST: usize = 16;
    let code = |digits, radix| char::from_u32(u32::from_str_radix(digits, radix).ok()?);
    if let Some(rest) = text.strip_prefix("_x") {
        return Some((code(rest.get(..5)?.strip_suffix('_')?, 16)?, 7));
    }
    let rest = text.strip_prefix('&')?;
    let name = &rest[..rest.bytes().take(LONGEST).position(|byte| byte == b';')?];
    let character = match name {
        "amp" => '&',
        "lt" => '<',
        "gt" => '>',
        "quot" => '"',
        "apos" => '\'',
        _ => match name.strip_prefix("#x") {
            Some(digits) => code(digits, 16)?,
            None => code(name.strip_prefix('#')?, 10)?,
        },
    };
    Some((character, name.len() + 2))
}

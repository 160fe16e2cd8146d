//! From bytes to text: encodings, line ends, and the typographic twins of ASCII characters.

use std::borrow::Cow;

use super::foreign;
use super::limits::check_size;
use crate::{Error, Place};

/// The characters 0x80 to 0x9F of Windows-1252. The rest of that code page agrees with Unicode.
const WINDOWS_1252: [char; 32] = [
    '€', '�', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '�', 'Ž', '�', '�', '‘', '’',
    '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '�', 'ž', 'Ÿ',
];

/// The text of a file. Every line ends in `\n`, and every minus sign and space is the ASCII one.
pub(crate) fn decode<'a>(bytes: &'a [u8], notes: &mut Vec<String>) -> Result<Cow<'a, str>, Error> {
    check_size(bytes.len())?;
    foreign::refuse_binary(bytes)?;
    let text = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes)?,
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes)?,
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => narrow(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes), notes),
    };
    // No early exit, so that the compiler checks many bytes at once.
    if text.bytes().fold(true, |plain, byte| {
        plain & (matches!(byte, b' '..=b'~') | (byte == b'\n') | (byte == b'\t'))
    }) {
        return Ok(text);
    }
    normalize(&text).map(Cow::Owned)
}

fn narrow<'a>(bytes: &'a [u8], notes: &mut Vec<String>) -> Cow<'a, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let western = |&byte: &u8| match byte {
        0x80..0xa0 => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    let (mut mended, mut stray) = (String::new(), 0);
    for chunk in bytes.utf8_chunks() {
        mended += chunk.valid();
        mended.extend(chunk.invalid().iter().map(western));
        stray += chunk.invalid().len();
    }
    let (text, how) = if mended
        .chars()
        .filter(|character| !character.is_ascii())
        .count()
        > 2 * stray
    {
        (
            mended,
            " throughout. Its stray bytes were read as Windows-1252.",
        )
    } else if let Some(text) = double_byte(bytes) {
        (
            text,
            ", and was read as an East Asian code page. Its labels may be shown wrongly.",
        )
    } else {
        (
            bytes.iter().map(western).collect(),
            ", and was read as Windows-1252.",
        )
    };
    notes.push(format!("The text is not UTF-8{how}"));
    text.into()
}

/// The text, if its bytes pair up as in GBK, Big5, Shift JIS or EUC-KR, and make no sense in Windows-1252.
/// Such characters occur only in labels, so each pair becomes a letter of its own, with no table to tell which.
fn double_byte(bytes: &[u8]) -> Option<String> {
    /// A block of ideographs with room for all pairs.
    const LETTERS: u32 = 0x2_0000;
    let (mut text, mut is_evident) = (String::new(), false);
    let mut bytes = bytes.iter().copied();
    while let Some(lead) = bytes.next() {
        if lead.is_ascii() {
            text.push(lead.into());
            continue;
        }
        let trail = bytes.next().filter(|&trail| trail >= 0x40)?;
        // In Windows-1252, a dash or a hard space may stand beside anything, and letters beside letters.
        let is_western = [lead, trail].iter().any(|byte| matches!(byte, 0x96 | 0xa0))
            || lead > 0x83 && (trail.is_ascii() || lead.min(trail) >= 0xc0);
        is_evident |= !is_western;
        text.push(char::from_u32(
            LETTERS + u32::from(u16::from_be_bytes([lead - 0x80, trail])),
        )?);
    }
    is_evident.then_some(text)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>, Error> {
    let (units, rest) = bytes.as_chunks();
    let text = char::decode_utf16(units.iter().copied().map(unit))
        .collect::<Result<_, _>>()
        .ok();
    text.filter(|_| rest.is_empty())
        .ok_or_else(|| Error::new("this is a binary file, or damaged UTF-16 text"))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<Cow<'static, str>, Error> {
    let (units, rest) = bytes.as_chunks();
    let text = units
        .iter()
        .copied()
        .map(unit)
        .map(char::from_u32)
        .collect::<Option<_>>();
    text.filter(|_| rest.is_empty())
        .ok_or_else(|| Error::new("this is a binary file, or damaged UTF-32 text"))
}

/// Replaces one character by one, so that columns stay what the user sees.
fn normalize(text: &str) -> Result<String, Error> {
    let mut plain = String::with_capacity(text.len());
    let mut characters = text.trim_end_matches(['\0', '\x1a']).chars().peekable();
    while let Some(character) = characters.next() {
        let shifted = |from: char, to: u8| char::from(to + (character as u32 - from as u32) as u8);
        plain.push(match character {
            ' '..='~' | '\n' | '\t' => character,
            '\0' => return Err(Error::new("this is a binary file, where text is needed")),
            '\r' if characters.peek() == Some(&'\n') => continue,
            '\r' | '\x0b' | '\x0c' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
            '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}' => continue,
            '\u{2010}'..='\u{2013}' | '\u{2212}' | '\u{fe63}' => '-',
            '\u{2044}' | '\u{2215}' => '/',
            '∗' => '*',
            '‘' | '’' => '\'',
            '“' | '”' => '"',
            '！'..='～' => shifted('！', b'!'),
            '𝐴'..='𝑍' => shifted('𝐴', b'A'),
            '𝑎'..='𝑧' => shifted('𝑎', b'a'),
            _ if character.is_whitespace() => ' ',
            _ => character,
        });
    }
    Ok(plain)
}

impl Place {
    /// The line of `input` that this place is on, decoded as the readers decode it.
    pub fn line_in(self, input: &[u8]) -> Option<String> {
        decode(input, &mut Vec::new())
            .ok()?
            .split('\n')
            .nth(self.line.checked_sub(1)?)
            .map(String::from)
    }
}

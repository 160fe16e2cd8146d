//! Where a name ends, and which letters it may run together.

use super::words::{GREEK, MODULES, is_among, is_function};

/// What stands between the braces that `text` starts with, if it is short.
pub(crate) fn braced(text: &str) -> Option<&str> {
    let inner = text.strip_prefix('{')?;
    let mut depth = 1;
    let end = inner.bytes().take(20_000).position(|byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0 || depth > 4
    })?;
    (depth == 0).then(|| &inner[..end])
}

pub(super) fn command_length(text: &str) -> usize {
    let letters = text[1..]
        .bytes()
        .take_while(u8::is_ascii_alphabetic)
        .count();
    1 + letters.max(text[1..].chars().next().map_or(0, char::len_utf8))
}

/// A name, with its module as in `np.array`.
pub(super) fn word_length(text: &str) -> usize {
    let ends = |&(at, character): &(usize, char)| match character {
        '.' => !text[at + 1..].starts_with(char::is_alphabetic),
        _ => !(character.is_alphabetic() || character.is_ascii_digit() || character == '_'),
    };
    text.char_indices()
        .find(ends)
        .map_or(text.len(), |(at, _)| at)
}

/// The index of a variable: `1`, `₁`, `_1`, `_{1}`, `[1]` or `(1)`.
pub(super) fn index_length(text: &str) -> usize {
    let length = |(open, close): (&str, &str)| {
        let inner = text.strip_prefix(open)?;
        let after = inner.trim_start_matches(|digit| matches!(digit, '0'..='9' | '₀'..='₉'));
        (after.len() < inner.len()).then_some(text.len() - after.strip_prefix(close)?.len())
    };
    [("", ""), ("_", ""), ("_{", "}"), ("[", "]"), ("(", ")")]
        .into_iter()
        .find_map(length)
        .unwrap_or(0)
}

/// The ASCII twin of a digit, which may be lowered.
pub(crate) fn digit(character: char) -> Option<char> {
    match character {
        '0'..='9' => Some(character),
        '₀'..='₉' => char::from_digit(character as u32 - '₀' as u32, 10),
        _ => None,
    }
}

/// A word as letters with their indices, where `x_1`, `x₁` and `x[1]` are all `x1`. Empty if it is no such run.
pub(crate) fn pieces(word: &str) -> Vec<String> {
    let mut pieces: Vec<String> = Vec::new();
    let (mut wants_digit, mut is_index) = (false, false);
    for character in word.chars() {
        match (digit(character).unwrap_or(character), pieces.last_mut()) {
            (mark @ ('0'..='9' | ','), Some(last)) => last.push(mark),
            ('_' | '[' | ']' | '{' | '}', Some(_)) => {}
            (letter, _) if letter.is_alphabetic() && !wants_digit && !is_index => {
                pieces.push(letter.into())
            }
            _ => return Vec::new(),
        }
        wants_digit = matches!(character, '_' | '[' | '{');
        is_index = character == '{' || is_index && character != '}';
    }
    pieces
}

/// The length of the name that `text` starts with, such as `price`, `x[1,2]`, `a_{HS}` or `\lambda_1`.
pub(crate) fn name_length(text: &str) -> usize {
    if text.starts_with('\\') {
        let length = command_length(text);
        return length + subscript_length(&text[length..]);
    }
    let mut rest = text;
    while let Some(next) = rest.chars().next() {
        let length = text.len() - rest.len();
        let index = rest.strip_prefix('[').and_then(|inner| {
            let after = inner.trim_start_matches(|mark: char| mark.is_ascii_digit() || mark == ',');
            after
                .strip_prefix(']')
                .filter(|_| after.len() < inner.len())
        });
        rest = match index {
            Some(after) => after,
            None if rest.starts_with("_{") || rest.starts_with("_\\") => {
                return length + subscript_length(rest);
            }
            None if next.is_alphabetic() || next == '_' || digit(next).is_some() => {
                &rest[next.len_utf8()..]
            }
            None => break,
        };
    }
    text.len() - rest.len()
}

/// Like [`name_length`], with a module as in `np.cos`. The brackets of `Sqrt[3]` are no index, and `x(1)` has one.
pub(super) fn qualified_length(text: &str) -> usize {
    let letters = |text: &str| {
        text.find(|mark: char| !mark.is_ascii_alphabetic())
            .unwrap_or(text.len())
    };
    let (head, rest) = text.split_at(letters(text));
    if is_among(head, MODULES) && rest.starts_with('.') && letters(&rest[1..]) > 0 {
        return word_length(text);
    }
    if let Some(length) = path_length(text) {
        return length;
    }
    if is_function(head) && rest.starts_with('[') {
        return head.len();
    }
    let length = name_length(text);
    let is_letter = head.len() == length && (length == 1 && head != "S" || is_among(head, GREEK));
    if is_letter && rest.starts_with('(') {
        length + index_length(rest)
    } else {
        length
    }
}

/// A name with its namespaces, such as `std::f64::consts::PI`.
fn path_length(text: &str) -> Option<usize> {
    let is_inside = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b':');
    let path = &text[..text.bytes().take(100).take_while(is_inside).count()];
    let is_name = |part: &str| part.starts_with(char::is_alphabetic) && !part.contains(':');
    (path.contains("::") && path.split("::").all(is_name)).then_some(path.len())
}

/// A Greek letter as Mathematica copies it, with what follows in the name: `\[Lambda]1`.
pub(super) fn named_letter_length(text: &str) -> Option<usize> {
    let inner = text.strip_prefix("\\[")?;
    let (name, rest) = inner.split_at(inner.bytes().take(8).position(|byte| byte == b']')?);
    let tail = rest[1..]
        .bytes()
        .take_while(u8::is_ascii_alphanumeric)
        .count();
    (name.starts_with(char::is_uppercase) && is_among(&name.to_lowercase(), GREEK))
        .then_some(name.len() + 3 + tail)
}

/// A subscript of LaTeX that is part of a name: `_1`, `_H`, `_{H S}`, `_\phi` or `_\text{in}`.
fn subscript_length(text: &str) -> usize {
    let Some(rest) = text.strip_prefix('_') else {
        return 0;
    };
    let group = |text: &str| {
        let is_name = |inner: &&str| {
            let is_plain = |mark: char| mark.is_alphanumeric() || " ,\\{}".contains(mark);
            !inner.is_empty() && inner.chars().all(is_plain)
        };
        braced(text).filter(is_name).map(|inner| inner.len() + 2)
    };
    let length = match rest.chars().next() {
        Some('{') => group(rest),
        Some('\\') if rest[1..].starts_with(char::is_alphabetic) => {
            let length = command_length(rest);
            Some(length + group(&rest[length..]).unwrap_or(0))
        }
        Some('0'..='9') => Some(rest.bytes().take_while(u8::is_ascii_digit).count()),
        letter => letter
            .filter(|letter| letter.is_alphabetic())
            .map(char::len_utf8),
    };
    length.map_or(0, |length| length + 1)
}

/// A name without the marks of LaTeX: `\lambda_{\rm HS}` is `lambda_HS`.
pub(crate) fn without_markup(word: &str) -> String {
    let plain = ["\\mathrm", "\\text", "\\rm"]
        .iter()
        .fold(word.to_owned(), |word, font| word.replace(font, ""));
    plain.replace(['\\', '{', '}', ' '], "")
}

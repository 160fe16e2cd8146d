//! The tokens of code, formulas and LaTeX. Comments and mere typesetting count as space.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Word,
    /// A backslash with its name or character.
    Command,
    Quoted,
    Open,
    Close,
    Newline,
    /// A mark that stands for omitted entries.
    Ellipsis,
    Symbol,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    /// Does space come before it?
    pub(super) spaced: bool,
}

impl Token<'_> {
    pub(super) fn starts_operand(self) -> bool {
        matches!(
            self.kind,
            Kind::Number | Kind::Word | Kind::Quoted | Kind::Open
        )
    }

    pub(super) fn ends_operand(self) -> bool {
        matches!(
            self.kind,
            Kind::Number | Kind::Word | Kind::Quoted | Kind::Close
        )
    }
}

const ELLIPSES: [&str; 11] = [
    "...", "..", "…", "⋯", "⋮", "⋱", "\\dots", "\\cdots", "\\ldots", "\\vdots", "\\ddots",
];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const TYPESETTING: &str = ", ; : ! [ ] ( ) quad qquad left right big Big bigg Bigg bigl bigr Bigl Bigr displaystyle \
    textstyle hline toprule midrule bottomrule mathbf mathrm bm boldsymbol text textbf nonumber notag";
/// Typesetting whose argument goes with it.
const WITH_ARGUMENT: &str = "phantom hphantom vphantom hspace color textcolor label tag noalign";
const DISPLAYS: &str = "equation equation* displaymath align align* gather gather*";

/// Is `word` one of the words in `list`?
pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

pub(super) fn is_ellipsis(text: &str) -> bool {
    ELLIPSES.contains(&text)
}

/// The ASCII twin of a raised digit or minus sign.
pub(super) fn lowered(character: char) -> Option<char> {
    SUPERSCRIPTS
        .chars()
        .zip("0123456789-".chars())
        .find(|pair| pair.0 == character)
        .map(|pair| pair.1)
}

#[derive(Clone)]
pub(super) struct Tokens<'a> {
    pub(super) rest: &'a str,
    /// Is a word one letter with its index, as in `x1x2`?
    variables: bool,
    at_line_start: bool,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            rest: text,
            variables: false,
            at_line_start: true,
        }
    }

    pub(super) fn of_form(text: &'a str) -> Self {
        Self {
            variables: true,
            ..Self::new(text)
        }
    }

    pub(super) fn peek(&self) -> Option<Token<'a>> {
        self.clone().next()
    }

    pub(super) fn next_if(&mut self, wanted: impl FnOnce(Token) -> bool) -> Option<Token<'a>> {
        let mut ahead = self.clone();
        let token = ahead.next().filter(|&token| wanted(token))?;
        *self = ahead;
        Some(token)
    }

    pub(super) fn skip_newlines(&mut self) {
        while self.next_if(|token| token.kind == Kind::Newline).is_some() {}
    }

    /// The length of the space, comment or typesetting that comes next.
    fn space(&self, is_glued: bool) -> Option<usize> {
        let rest = self.rest;
        let line = || rest.find('\n').unwrap_or(rest.len());
        match rest.as_bytes() {
            [b' ' | b'\t' | b'$', ..] => Some(1),
            // In 5% the sign is no comment.
            [b'%', after @ ..]
                if is_glued && !after.first().is_some_and(u8::is_ascii_alphabetic) =>
            {
                None
            }
            [b'%' | b'#', ..] => Some(line()),
            [b'(', b'*', ..] => Some(rest.find("*)").map_or(rest.len(), |end| end + 2)),
            // MATLAB continues a line with three dots, and takes the rest of the line for a comment.
            [b'.', b'.', b'.', ..] if !self.at_line_start => {
                let next = rest[3..].trim_start_matches([' ', '\t']).chars().next()?;
                (next.is_alphabetic() || matches!(next, '%' | '\n'))
                    .then(|| rest.len().min(line() + 1))
            }
            [b'\\', b' ' | b'\n', ..] => Some(2),
            [b'\\', ..] => {
                let length = command_length(rest);
                let (name, argument) = (&rest[1..length], braced(&rest[length..]));
                let is_display = is_among(name, "begin end")
                    && argument.is_some_and(|name| is_among(name, DISPLAYS));
                match argument {
                    Some(argument) if is_display || is_among(name, WITH_ARGUMENT) => {
                        Some(length + argument.len() + 2)
                    }
                    _ => is_among(name, TYPESETTING).then_some(length),
                }
            }
            _ => None,
        }
    }

    fn classify(&self, first: char) -> (Kind, usize) {
        let rest = self.rest;
        let run = |belongs: fn(char) -> bool| {
            rest.find(|character| !belongs(character))
                .unwrap_or(rest.len())
        };
        match first {
            '0'..='9' => (Kind::Number, number_length(rest.as_bytes())),
            '.' if rest.as_bytes().get(1).is_some_and(u8::is_ascii_digit) => {
                (Kind::Number, number_length(rest.as_bytes()))
            }
            '.' if rest.starts_with("..") => (Kind::Ellipsis, run(|character| character == '.')),
            '…' | '⋯' | '⋮' | '⋱' => (Kind::Ellipsis, first.len_utf8()),
            '\n' => (Kind::Newline, 1),
            '(' | '[' | '{' | '<' => (Kind::Open, 1),
            ')' | ']' | '}' | '>' => (Kind::Close, 1),
            '"' | '\'' => match rest[1..].find([first, '\n']) {
                Some(end) if rest[1 + end..].starts_with(first) => (Kind::Quoted, end + 2),
                _ => (Kind::Symbol, 1),
            },
            '\\' => {
                let length = command_length(rest);
                (
                    if is_ellipsis(&rest[..length]) {
                        Kind::Ellipsis
                    } else {
                        Kind::Command
                    },
                    length,
                )
            }
            '*' | '/' | '.' if matches!(rest.get(..2), Some("**" | "//" | ".*" | "./")) => {
                (Kind::Symbol, 2)
            }
            _ if first.is_alphabetic() && self.variables => (
                Kind::Word,
                first.len_utf8() + index_length(&rest[first.len_utf8()..]),
            ),
            _ if first.is_alphabetic() => (Kind::Word, word_length(rest)),
            _ if !first.is_ascii() && lowered(first).is_some() => {
                (Kind::Symbol, run(|next| lowered(next).is_some()))
            }
            _ => (Kind::Symbol, first.len_utf8()),
        }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let mut spaced = false;
        while let Some(length) = self.space(!spaced && !self.at_line_start) {
            self.rest = &self.rest[length..];
            spaced = true;
        }
        let (kind, length) = self.classify(self.rest.chars().next()?);
        let (text, rest) = self.rest.split_at(length);
        self.rest = rest;
        // Only a token can be followed by a percent sign, or be continued on the next line.
        self.at_line_start = kind == Kind::Newline;
        Some(Token { kind, text, spaced })
    }
}

/// What stands between the braces that `text` starts with, if it is short.
pub(super) fn braced(text: &str) -> Option<&str> {
    let inner = text.strip_prefix('{')?;
    let mut depth = 1;
    let end = inner.bytes().take(20_000).position(|byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0 || depth > 4
    })?;
    (depth == 0).then(|| &inner[..end])
}

fn command_length(text: &str) -> usize {
    let letters = text[1..]
        .bytes()
        .take_while(u8::is_ascii_alphabetic)
        .count();
    1 + letters.max(text[1..].chars().next().map_or(0, char::len_utf8))
}

/// A name, with its module as in `np.array`.
fn word_length(text: &str) -> usize {
    let ends = |&(at, character): &(usize, char)| match character {
        '.' => !text[at + 1..].starts_with(char::is_alphabetic),
        _ => !(character.is_alphabetic() || character.is_ascii_digit() || character == '_'),
    };
    text.char_indices()
        .find(ends)
        .map_or(text.len(), |(at, _)| at)
}

/// The index of a variable: `1`, `₁`, `_1`, `_{1}`, `[1]` or `(1)`.
fn index_length(text: &str) -> usize {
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

/// A decimal with the marks of any language: ``2.5`16*^-1``, `2.5D-01`, `2.5f-1`, `2L`.
fn number_length(bytes: &[u8]) -> usize {
    let skip = |at: usize, belongs: fn(&u8) -> bool| {
        at + bytes[at..].iter().take_while(|byte| belongs(byte)).count()
    };
    let mut at = skip(0, u8::is_ascii_digit);
    if bytes[at..].starts_with(b".") && !bytes[at..].starts_with(b"..") {
        at = skip(at + 1, u8::is_ascii_digit);
    }
    if bytes[at..].starts_with(b"`") {
        at = skip(at, |byte| matches!(byte, b'`' | b'.' | b'0'..=b'9'));
    }
    let mark = match bytes[at..] {
        [b'L', ..] => return at + 1,
        [b'*', b'^', ..] => 2,
        [b'e' | b'E' | b'd' | b'D' | b'f', ..] => 1,
        _ => return at,
    };
    let digits = at + mark + usize::from(matches!(bytes.get(at + mark), Some(b'-' | b'+')));
    let end = skip(digits, u8::is_ascii_digit);
    if end > digits { end } else { at }
}

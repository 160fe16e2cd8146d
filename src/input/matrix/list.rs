//! Lists in brackets, and the calls that build a matrix from them. Entries stay text.

use super::Reader;
use super::expression::closer;
use super::reader::span;
use super::token::{Kind, Token, Tokens, is_among};
use super::words::base_name;
use crate::Error;
use crate::input::limits::{MAX_DEPTH, check_cells, too_deep};
use crate::input::quoted;

/// Functions whose arguments are the items of a list.
const LISTS: &str = "c rbind cbind vcat hcat";
/// Functions that take a list, and perhaps sizes and options.
const CONSTRUCTORS: &str = "array asarray matrix mat tensor Tensor Array Matrix ImmutableMatrix MutableDenseMatrix \
    ImmutableDenseMatrix DataFrame MatrixForm vector reshape sym structure";
const PYTHON: &str = "array asarray mat tensor Tensor DataFrame";

pub(super) enum Node<'a> {
    Entry(&'a str),
    /// Entries, in the lines that they were written on.
    Lines(Vec<Vec<&'a str>>),
    /// Rows that a semicolon or their own brackets set apart.
    Rows(Vec<Vec<&'a str>>),
}

/// Does a list or a constructor start here? Round brackets around one number are only arithmetic.
pub(super) fn starts_list(mut tokens: Tokens) -> bool {
    // Most items are numbers, and need not be read twice.
    let is_number = matches!(
        tokens.rest.trim_ascii_start().as_bytes(),
        [b'0'..=b'9' | b'-', ..]
    );
    let Some(first) = (!is_number).then(|| tokens.next()).flatten() else {
        return false;
    };
    if first.kind == Kind::Word {
        let is_known = is_among(first.text, LISTS) || is_among(base_name(first.text), CONSTRUCTORS);
        return is_known && tokens.rest.starts_with(['(', '[']);
    }
    if first.text != "(" {
        return first.kind == Kind::Open;
    }
    let (mut depth, mut previous) = (1, first);
    while let Some(token) = tokens.next() {
        let is_next_item =
            previous.ends_operand() && token.spaced && starts_entry(token, tokens.rest);
        let opens_list = token.text == "[" && previous.kind != Kind::Word;
        if opens_list || depth == 1 && (is_next_item || matches!(token.text, "," | ";")) {
            return true;
        }
        depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
        if depth == 0 {
            break;
        }
        previous = token;
    }
    false
}

/// As in MATLAB, `1 -2` is two entries and `1 - 2` is one.
fn starts_entry(token: Token, rest: &str) -> bool {
    token.starts_operand()
        || matches!(token.text, "-" | "+") && !rest.starts_with([' ', '\t', '\n'])
}

/// What the code says about rows and columns. Only a list of vectors depends on it.
#[derive(Default)]
pub(super) struct Orientation {
    /// The inner lists are columns, as in R's `cbind` and Maple's `<u | v>`.
    pub(super) has_columns: bool,
    /// Two lists stand side by side with only a blank between them.
    pub(super) has_adjacent_lists: bool,
    /// One long list fills the columns first, unless an option says otherwise.
    pub(super) fills_columns_by_default: bool,
    pub(super) fills_columns: Option<bool>,
    /// The first size is the number of columns.
    pub(super) states_width_first: bool,
}

pub(super) struct Lists<'a, 'r> {
    text: &'a str,
    pub(super) tokens: Tokens<'a>,
    pub(super) reader: &'r mut Reader<'a>,
    /// Did a constructor occur? They fill short rows with zeros, or fail, so a triangle is not mirrored.
    pub(super) is_constructed: bool,
    pub(super) is_python: bool,
    /// The place of a type that would round every entry to an integer.
    pub(super) integer_type: Option<&'a str>,
    pub(super) orientation: Orientation,
    depth: usize,
    pub(super) entries: usize,
}

impl<'a, 'r> Lists<'a, 'r> {
    pub(super) fn new(text: &'a str, reader: &'r mut Reader<'a>) -> Self {
        let tokens = Tokens::new(text);
        Self {
            text,
            tokens,
            reader,
            is_constructed: false,
            is_python: false,
            integer_type: None,
            orientation: Orientation::default(),
            depth: 0,
            entries: 0,
        }
    }

    pub(super) fn value(&mut self) -> Result<Node<'a>, Error> {
        if !starts_list(self.tokens.clone()) {
            return self.entry().map(Node::Entry);
        }
        let word = self.tokens.next_if(|token| token.kind == Kind::Word);
        let word = word.map(|token| token.text);
        self.orientation.has_columns |= matches!(word, Some("cbind" | "hcat"));
        self.orientation.fills_columns_by_default |= matches!(word, Some("c" | "reshape"));
        let name = word.map(base_name);
        let open = self
            .tokens
            .next()
            .map_or(self.tokens.rest, |token| token.text);
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.reader.error(open, too_deep()));
        }
        let node = match name {
            Some(name) if !is_among(name, LISTS) => {
                self.is_constructed = true;
                self.is_python |= is_among(name, PYTHON);
                let mut lists = self.arguments(open)?;
                if lists.len() == 1 {
                    lists.remove(0)
                } else {
                    self.stack(lists, open)?
                }
            }
            _ => self.items(open)?,
        };
        self.depth -= 1;
        Ok(node)
    }

    /// Takes the separator or closing bracket that comes next, if one does.
    pub(super) fn punctuation(&mut self, open: &'a str) -> Result<Option<&'a str>, Error> {
        let mut ahead = self.tokens.clone();
        let Some(token) = ahead.next() else {
            return Err(self
                .reader
                .error(open, "this bracket is never closed: was the text cut off?"));
        };
        match token.kind {
            Kind::Close if token.text != closer(open) => {
                let cause = format!("this bracket should be {}", closer(open));
                return Err(self.reader.error(token.text, cause));
            }
            Kind::Close | Kind::Newline => {}
            _ if matches!(token.text, "," | ";" | "|") => {}
            _ => return Ok(None),
        }
        self.tokens = ahead;
        Ok(Some(token.text))
    }

    fn items(&mut self, open: &'a str) -> Result<Node<'a>, Error> {
        let (mut lines, mut line, mut lists) = (Vec::new(), Vec::new(), Vec::new());
        let (mut has_semicolon, mut after_item, mut after_mark) = (false, false, true);
        loop {
            let mark = self.punctuation(open)?;
            if !lists.is_empty() {
                self.orientation.has_columns |= mark == Some("|");
                self.orientation.has_adjacent_lists |= mark.is_none() && !after_mark;
            }
            after_mark = mark.is_some();
            match mark {
                None => {
                    match self.value()? {
                        Node::Entry(entry) => line.push(entry),
                        list => lists.push(list),
                    }
                    after_item = true;
                }
                Some(comma @ ("," | "|")) if !after_item => {
                    return Err(self.reader.error(comma, "an entry is missing here"));
                }
                Some("," | "|") => after_item = false,
                Some(end) => {
                    has_semicolon |= end == ";";
                    if !line.is_empty() {
                        lines.push(std::mem::take(&mut line));
                    }
                    if end == closer(open) {
                        break;
                    }
                }
            }
            // A constructor may cut one long list into rows.
            let width = if self.is_constructed { 0 } else { line.len() };
            check_cells(width.max(lines.len() + lists.len()), self.entries)
                .map_err(|cause| self.reader.error(open, cause))?;
        }
        match lines.first() {
            Some(line) if !lists.is_empty() => Err(self.stray(line[0])),
            None if !lists.is_empty() => self.stack(lists, open),
            _ => Ok(if has_semicolon {
                Node::Rows(lines)
            } else {
                Node::Lines(lines)
            }),
        }
    }

    fn stray(&self, entry: &str) -> Error {
        self.reader.error(
            entry,
            format!("{} stands between rows, and belongs to none", quoted(entry)),
        )
    }

    /// Makes each list a row.
    pub(super) fn stack(&self, lists: Vec<Node<'a>>, place: &str) -> Result<Node<'a>, Error> {
        let row = |list| match list {
            Node::Entry(entry) => Err(self.stray(entry)),
            Node::Lines(lines) => Ok(lines.concat()),
            Node::Rows(_) => Err(self.reader.error(
                place,
                "this has more than two dimensions, or is made of blocks: give a list of rows",
            )),
        };
        lists
            .into_iter()
            .map(row)
            .collect::<Result<_, _>>()
            .map(Node::Rows)
    }

    fn entry(&mut self) -> Result<&'a str, Error> {
        let (mut depth, mut ends) = (0, None::<(Token, Token)>);
        loop {
            let mut ahead = self.tokens.clone();
            let Some(token) = ahead.next() else { break };
            let is_complete = ends.is_some_and(|(_, last)| {
                last.ends_operand() || last.text.starts_with(|first: char| first.is_numeric())
            });
            match token.kind {
                Kind::Ellipsis => return Err(self.reader.truncated(token.text)),
                _ if depth > 0 => {}
                Kind::Close => break,
                Kind::Newline if is_complete => break,
                _ if matches!(token.text, "," | ";" | "|")
                    || is_complete && token.spaced && starts_entry(token, ahead.rest) =>
                {
                    break;
                }
                _ => {}
            }
            depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
            ends = Some((ends.map_or(token, |(first, _)| first), token));
            self.tokens = ahead;
        }
        self.entries += 1;
        let (first, last) = ends.ok_or_else(|| {
            self.reader
                .error(self.tokens.rest, "an entry is missing here")
        })?;
        Ok(span(self.text, first.text, last.text))
    }
}

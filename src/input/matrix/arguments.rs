//! The arguments of a constructor such as `matrix(…)`. One that could change an entry is refused.

use super::expression::closer;
use super::list::{Lists, Node};
use super::token::{Kind, is_among};
use super::words::{INTEGERS, base_name};
use crate::Error;
use crate::input::limits::check_cells;
use crate::input::{quoted, read_count};

/// Arguments that change no entry. Row or column order only transposes.
const NEUTRAL_VALUES: &str =
    "QQ RR RDF SR AA TRUE FALSE T F float float16 float32 float64 double object anything";
const NEUTRAL_KEYS: &str =
    "byrow dimnames device requires_grad grad_fn order columns index sparse copy";

impl<'a> Lists<'a, '_> {
    /// The lists among the arguments of a constructor. The other arguments are checked.
    pub(super) fn arguments(&mut self, open: &'a str) -> Result<Vec<Node<'a>>, Error> {
        let mut lists = Vec::new();
        loop {
            match self.punctuation(open)? {
                Some(end) if end == closer(open) => return Ok(lists),
                Some(_) => continue,
                None => {}
            }
            let mut ahead = self.tokens.clone();
            let key = ahead.next().filter(|token| {
                token.kind == Kind::Word && ahead.next().is_some_and(|next| next.text == "=")
            });
            let key = key.map_or("", |key| {
                self.tokens = ahead;
                key.text
            });
            match self.value()? {
                Node::Entry(value) if is_among(key, "byrow order") => {
                    let value = value.trim_matches(['"', '\'']);
                    self.orientation.fills_columns = Some(is_among(value, "FALSE F Fortran_order"));
                }
                _ if is_among(key, NEUTRAL_KEYS) => {}
                Node::Entry(entry) => self.option(key, entry)?,
                Node::Lines(sizes) if is_among(key, "shape dim") => sizes
                    .concat()
                    .into_iter()
                    .try_for_each(|size| self.option(key, size))?,
                list if key.is_empty() || key == "data" => lists.push(list),
                _ => return Err(self.unknown_option(key)),
            }
            let count = lists.len() + self.reader.stated_sizes.len();
            check_cells(count, self.entries).map_err(|cause| self.reader.error(open, cause))?;
        }
    }

    /// Takes a size or a type.
    pub(super) fn option(&mut self, key: &'a str, value: &'a str) -> Result<(), Error> {
        let name = base_name(value.trim_matches(['"', '\'']));
        match read_count(value.strip_suffix('L').unwrap_or(value)) {
            Some(size) if key.is_empty() || is_among(key, "nrow ncol nrows ncols shape dim") => {
                self.orientation.states_width_first |=
                    key.starts_with("ncol") && self.reader.stated_sizes.is_empty();
                self.reader.stated_sizes.push((size, value));
            }
            _ if !key.is_empty() && !is_among(key, "dtype datatype storage") => {
                return Err(self.unknown_option(key));
            }
            _ if is_among(name, INTEGERS) => self.integer_type = Some(value),
            _ if is_among(name, NEUTRAL_VALUES) || name == "rectangular" => {}
            _ => return Err(self.unknown_option(value)),
        }
        Ok(())
    }

    fn unknown_option(&self, text: &str) -> Error {
        self.reader.error(
            text,
            format!(
                "{} could change the entries: give the matrix as it is printed",
                quoted(text)
            ),
        )
    }
}

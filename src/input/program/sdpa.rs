//! The sparse format of SDPA, with another cone in place of the semidefinite one.
//!
//! A file holds a vector c and block-diagonal matrices F₀, …, Fₘ. A block-diagonal matrix is copositive,
//! or completely positive, exactly if its blocks are, so they become one matrix.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::{Reader, read_entry};
use crate::input::{quoted, read_count};
use crate::{Cone, Constraint, Error, Form, Matrix, Program, Relation, Sense};

struct Block {
    start: usize,
    size: usize,
    diagonal: bool,
}

fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split(|c: char| c.is_whitespace() || ",(){}=".contains(c))
        .filter(|word| !word.is_empty())
}

impl Reader<'_> {
    pub(super) fn sdpa(
        &mut self,
        text: &str,
        cone: Option<Cone>,
        form: Form,
    ) -> Result<Program, Error> {
        let source = self.source;
        let mut lines = text.lines().filter(|line| {
            words(line)
                .next()
                .is_some_and(|first| !first.starts_with(['"', '*']))
        });
        // A header item may span lines. What follows it on its last line is a remark, unless it is one number too many.
        let mut header = |count: usize, what: &str| {
            let mut found = Vec::new();
            while found.len() < count {
                let line = lines.next().ok_or_else(|| {
                    source.error(&text[text.len()..], format!("the file ends before {what}"))
                })?;
                let mut rest = words(line);
                found.extend(rest.by_ref().take(count - found.len()));
                if let Some(extra) = rest
                    .next()
                    .filter(|word| word.parse::<f64>().is_ok_and(f64::is_finite))
                {
                    return Err(source.error(
                        extra,
                        format!("one number too many for {what}; a program is JSON or a sparse SDPA file"),
                    ));
                }
            }
            Ok(found)
        };
        let count_word = header(1, "the number of variables")?[0];
        let count = self.index(
            count_word,
            1..=usize::MAX,
            "a program is JSON or a sparse SDPA file, which starts with the number of variables",
        )?;
        Program::check_size(1, count).map_err(|cause| source.error(count_word, cause))?;
        let block_count = self.index(
            header(1, "the number of blocks")?[0],
            1..=usize::MAX,
            "the number of blocks must be positive",
        )?;
        let (mut blocks, mut order) = (Vec::new(), 0_usize);
        for word in header(block_count, "the block sizes")? {
            let digits = word.strip_prefix(['-', '+']).unwrap_or(word);
            let size = self.index(
                digits,
                1..=usize::MAX,
                "a block size must be a whole number other than 0",
            )?;
            blocks.push(Block {
                start: order,
                size,
                diagonal: word.starts_with('-'),
            });
            order = order.saturating_add(size);
            Program::check_size(order, count).map_err(|cause| source.error(word, cause))?;
        }
        let costs = header(count, "the objective vector")?
            .into_iter()
            .map(|word| read_entry(source, word, &mut self.budget));
        let costs: Vec<_> = costs.collect::<Result<_, _>>()?;

        // C − Σ yᵢAᵢ = Σ yᵢFᵢ − F₀ needs the matrices negated.
        let (mut matrices, mut seen) = (vec![Matrix::zeros(order); count + 1], HashSet::new());
        for line in lines {
            let (matrix, i, j, word) = self.sdpa_position(line, count, &blocks)?;
            if !seen.insert((matrix, i.min(j), i.max(j))) {
                return Err(source.error(line, "this entry or its mirror image was given before"));
            }
            let entry = read_entry(source, word, &mut self.budget)?;
            matrices[matrix].set(i, j, if form == Form::Dual { -entry } else { entry });
        }

        let cone = cone.ok_or_else(|| {
            Error::new("an SDPA file names no cone: set the option cone to copositive or completely-positive")
        })?;
        let name = if cone == Cone::Copositive {
            "copositive"
        } else {
            "completely positive"
        };
        let (first, terms) = (matrices.remove(0), costs.into_iter().zip(matrices));
        if form == Form::Dual {
            self.notes.push(format!(
                "The SDPA file was read as: minimize cᵀy such that Σ yᵢFᵢ − F₀ is {name}."
            ));
            return Program::dual(cone, Sense::Minimize, first, terms.collect());
        }
        self.notes.push(format!(
            "The SDPA file was read as: maximize ⟨F₀, X⟩ such that ⟨Fᵢ, X⟩ = cᵢ and X is {name}."
        ));
        let constraints = terms.map(|(value, matrix)| Constraint {
            matrix,
            relation: Relation::Equal,
            value,
        });
        Program::primal(cone, Sense::Maximize, first, constraints.collect())
    }

    fn index(&self, word: &str, range: RangeInclusive<usize>, rule: &str) -> Result<usize, Error> {
        let index = read_count(word).filter(|index| range.contains(index));
        index.ok_or_else(|| {
            self.source
                .error(word, format!("{rule}, not {}", quoted(word)))
        })
    }

    /// The matrix, the row and the column of an entry's line, and the text of its value.
    fn sdpa_position<'a>(
        &self,
        line: &'a str,
        count: usize,
        blocks: &[Block],
    ) -> Result<(usize, usize, usize, &'a str), Error> {
        let fields: Vec<&str> = words(line)
            .take_while(|word| !word.starts_with(['"', '*']))
            .take(6)
            .collect();
        let [matrix, block, row, column, value] = fields[..] else {
            return Err(self.source.error(
                line,
                "an entry has five numbers: matrix, block, row, column and value",
            ));
        };
        let within = |word: &str, first: usize, last: usize, what: &str| {
            self.index(
                word,
                first..=last,
                &format!("the {what} must be a whole number from {first} to {last}"),
            )
        };
        let matrix = within(matrix, 0, count, "matrix")?;
        let block = &blocks[within(block, 1, blocks.len(), "block")? - 1];
        let (i, j) = (
            within(row, 1, block.size, "row")?,
            within(column, 1, block.size, "column")?,
        );
        if block.diagonal && i != j {
            return Err(self
                .source
                .error(row, "this entry is off the diagonal of a diagonal block"));
        }
        Ok((matrix, block.start + i - 1, block.start + j - 1, value))
    }
}

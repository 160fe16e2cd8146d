//! Values for the parameters of a matrix.

use crate::Error;
use crate::base::symbolic::{Expression, MAX_HEIGHT, Requirement, SymbolicMatrix};
use crate::certificate::real::{check_defined, require};
use crate::input::expression::spelling::key;
use crate::input::expression::value_of;
use crate::input::{decode, quoted, read_number};

/// Reads a number such as `0.25` or `sqrt(5) - 1`. The error is the cause.
pub(crate) fn read_constant(text: &str) -> Result<Expression, String> {
    if let Ok(number) = read_number(text.trim()) {
        return Ok(number.into());
    }
    let text =
        decode(text.as_bytes(), &mut Vec::new()).map_err(|error| error.cause().to_owned())?;
    match value_of(&text).map_err(|(_, cause)| cause)? {
        formula if formula.has_name() || text.contains(['%', '#']) => {
            Err(format!("{} is not a number", quoted(&text)))
        }
        formula => check_defined(&formula).map(|()| formula),
    }
}

impl SymbolicMatrix {
    /// The matrix at these values of some of its parameters. Each pair is a name and the text of a number, such as
    /// `("t", "sqrt(5) - 1")`.
    ///
    /// # Errors
    /// If a name is no parameter, if a value is no number, or if an entry then has no value.
    pub fn with_values(&self, values: &[(&str, &str)]) -> Result<Self, Error> {
        if values.is_empty() {
            return Ok(self.clone());
        }
        self.at(&self.read_values(values)?)
    }

    /// A value, or none, for each parameter in turn.
    pub(crate) fn read_values(
        &self,
        values: &[(&str, &str)],
    ) -> Result<Vec<Option<Expression>>, Error> {
        let mut chosen = vec![None; self.parameters.len()];
        for (name, text) in values {
            let number = self.find_parameter(name).ok_or_else(|| {
                let known = match self.parameters().collect::<Vec<_>>().join(", ") {
                    list if list.is_empty() => "It has none. In a table without brackets, words are labels where they can be".into(),
                    list => format!("It has {list}"),
                };
                Error::new(format!("{} is not a parameter of the matrix. {known}", quoted(name)))
            })?;
            let value = read_constant(text).map_err(|cause| {
                Error::new(format!(
                    "the value of {} cannot be used: {cause}",
                    quoted(name)
                ))
            })?;
            if chosen[number].replace(value).is_some() {
                return Err(Error::new(format!("{} has two values", quoted(name))));
            }
        }
        Ok(chosen)
    }

    /// The position of a parameter, in any spelling of its name.
    pub(crate) fn find_parameter(&self, name: &str) -> Option<usize> {
        let wanted = key(name);
        self.parameters().position(|known| key(known) == wanted)
    }

    /// The matrix with a value, or none, for each parameter in turn.
    pub(crate) fn at(&self, values: &[Option<Expression>]) -> Result<Self, Error> {
        let put = |formula| self.put(formula, values);
        let mut domain = Vec::new();
        for Requirement {
            operand,
            need,
            place,
        } in &self.domain
        {
            let refuse = |cause| Error::placed(*place, format!("at these values, {cause}"));
            match put(operand).map_err(refuse)? {
                operand if operand.has_name() => domain.push(Requirement {
                    operand,
                    need: *need,
                    place: *place,
                }),
                operand => require(&operand, *need).map_err(refuse)?,
            }
        }
        let entry = |formula| match put(formula)? {
            entry if entry.height() > MAX_HEIGHT => Err(format!(
                "operations are nested too deeply: the limit is {MAX_HEIGHT}"
            )),
            entry if entry.has_name() || entry.as_number().is_some() => Ok(entry),
            entry => check_defined(&entry).map(|()| entry),
        };
        let entries: Result<Vec<_>, String> = self.values.iter().map(entry).collect();
        let mut matrix = self
            .replaced(&entries.map_err(|cause| Error::new(format!("at these values, {cause}")))?);
        let unset = self
            .parameters
            .iter()
            .zip(values)
            .filter(|(_, value)| value.is_none());
        matrix.parameters = unset.map(|(parameter, _)| parameter.clone()).collect();
        matrix.domain = domain;
        Ok(matrix)
    }

    /// A formula in the matrix's parameters, at these values. The error is the cause.
    pub(crate) fn put(
        &self,
        formula: &Expression,
        values: &[Option<Expression>],
    ) -> Result<Expression, String> {
        formula.substitute(&|part| match part {
            Expression::Name(name) => values[self
                .parameters
                .iter()
                .position(|known| known.name == *name)?]
            .clone(),
            _ => None,
        })
    }
}

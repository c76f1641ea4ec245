//! Reads a formula's text. Each error shows its place.

use super::{Aggregate, Constant, Expression, Operator};
use crate::base::error::{Error, Result, quoted, suggest};
use crate::base::limits::{FORMULA_CHARACTERS, FORMULA_DEPTH, FORMULA_STEPS};
use crate::data::query::{Fields, Function, Role};

const ABS: &str = "abs";
const COALESCE: &str = "coalesce";
const QUOTE_NAMES: &str = "put a name that has spaces or signs in double quotes, as in sum(\"Unit price\")";

/// With `fields`, the names are checked and spelled as the table does.
pub(in crate::data::query) fn parse(text: &str, fields: Option<&Fields>) -> Result<Expression> {
    let length = text.chars().count();
    if length > FORMULA_CHARACTERS {
        return Err(Error::limit(format!(
            "the formula has {length} characters, and the limit is {FORMULA_CHARACTERS}"
        )));
    }
    let mut parser = Parser { text, at: 0, depth: 0, within: None, fields };
    let expression = parser.sum()?;
    match parser.peek() {
        None => {}
        Some(')') => return Err(parser.fault(parser.at, "this `)` closes nothing", "remove it, or add its `(`")),
        Some(_) => return Err(parser.unexpected("+, -, * or /")),
    }
    if expression.aggregates().is_empty() {
        return Err(parser.fault(0, "the formula aggregates nothing", "use a function, as in sum(revenue) or count()"));
    }
    if expression.cost() > FORMULA_STEPS {
        return Err(Error::limit("the formula nests too many divisions and `abs`").with_help("write it more simply"));
    }
    Ok(expression)
}

/// Whether text that names no field is meant as a formula, and not as a field such as `Amount (USD)`.
pub(crate) fn looks_like_formula(text: &str) -> bool {
    text.match_indices('(').any(|(at, _)| {
        let (before, word) = (&text[..at], text[..at].trim_end().rsplit(|c| !is_in_name(c)).next());
        before.ends_with(is_in_name) || word.is_some_and(|word| word.parse::<Function>().is_ok())
    })
}

/// A field's name, in quotes if it needs them.
pub(super) fn written_name(name: &str) -> String {
    if name.starts_with(starts_name) && name.chars().all(is_in_name) {
        return name.to_owned();
    }
    format!("\"{}\"", name.replace('"', "\"\""))
}

fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.')
}

struct Parser<'a> {
    text: &'a str,
    /// The byte that comes next.
    at: usize,
    depth: usize,
    /// The aggregate whose brackets are open.
    within: Option<Function>,
    fields: Option<&'a Fields>,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The next character that is no space.
    fn peek(&mut self) -> Option<char> {
        self.at = self.text.len() - self.rest().trim_start().len();
        self.rest().chars().next()
    }

    fn take(&mut self, signs: &[char]) -> Option<char> {
        let sign = self.peek().filter(|next| signs.contains(next))?;
        self.at += sign.len_utf8();
        Some(sign)
    }

    fn word(&mut self) -> &'a str {
        let rest = self.rest();
        let word = &rest[..rest.find(|c| !is_in_name(c)).unwrap_or(rest.len())];
        self.at += word.len();
        word
    }

    fn sum(&mut self) -> Result<Expression> {
        let mut left = self.product()?;
        while let Some(sign) = self.take(&['+', '-', '−']) {
            let operator = if sign == '+' { Operator::Add } else { Operator::Subtract };
            left = Expression::binary(left, operator, self.product()?);
        }
        Ok(left)
    }

    fn product(&mut self) -> Result<Expression> {
        let mut left = self.signed()?;
        while let Some(sign) = self.take(&['*', '×', '/', '÷']) {
            let operator = if matches!(sign, '*' | '×') { Operator::Multiply } else { Operator::Divide };
            left = Expression::binary(left, operator, self.signed()?);
        }
        Ok(left)
    }

    fn signed(&mut self) -> Result<Expression> {
        let mut is_negative = false;
        while let Some(sign) = self.take(&['+', '-', '−']) {
            is_negative ^= sign != '+';
        }
        let term = self.term()?;
        Ok(if is_negative { Expression::Negative(Box::new(term)) } else { term })
    }

    fn term(&mut self) -> Result<Expression> {
        let (next, start) = (self.peek(), self.at);
        match next {
            Some('(') => self.bracketed(Self::sum),
            Some('"') => {
                let name = self.quoted_name()?;
                self.field(&name, start)
            }
            Some(c) if c.is_ascii_digit() || c == '.' => self.number(),
            Some(c) if starts_name(c) => {
                let word = self.word();
                if self.peek() == Some('(') { self.call(word, start) } else { self.field(word, start) }
            }
            _ if self.within.is_some() => Err(self.unexpected("a field or a number")),
            _ => Err(self.unexpected("a function or a number")),
        }
    }

    /// What `read` finds between the next bracket and its partner.
    fn bracketed<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let start = self.at;
        self.take(&['(']);
        self.depth += 1;
        if self.depth > FORMULA_DEPTH {
            return Err(Error::limit(format!("the formula has brackets more than {FORMULA_DEPTH} deep")));
        }
        let inner = read(self)?;
        self.depth -= 1;
        match (self.take(&[')']), self.peek()) {
            (Some(_), _) => Ok(inner),
            (None, None) => Err(self.fault(start, "this `(` is never closed", "add its `)`")),
            (None, Some(_)) => Err(self.unexpected("+, -, *, / or `)`")),
        }
    }

    fn number(&mut self) -> Result<Expression> {
        let start = self.at;
        if self.word().ends_with(['e', 'E']) && self.rest().starts_with(['+', '-']) {
            self.at += 1;
            self.word();
        }
        let written = &self.text[start..self.at];
        match written.parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(Expression::Number(Constant::new(number))),
            _ => Err(self.fault(start, &format!("{} is not a number", quoted(written)), QUOTE_NAMES)),
        }
    }

    fn quoted_name(&mut self) -> Result<String> {
        let (start, mut name) = (self.at, String::new());
        loop {
            self.at += 1;
            let Some((piece, _)) = self.rest().split_once('"') else {
                return Err(self.fault(start, "this quote is never closed", "a quote within a name is written twice"));
            };
            name += piece;
            self.at += piece.len() + 1;
            if !self.rest().starts_with('"') {
                return Ok(name);
            }
            name.push('"');
        }
    }

    fn field(&mut self, name: &str, start: usize) -> Result<Expression> {
        let Some(function) = self.within else {
            let help = match name.parse::<Function>() {
                Ok(Function::Count) => "write count()".to_owned(),
                Ok(function) => format!("write its field in brackets, as in {function}(revenue)"),
                Err(_) => format!("put it in a function, as in sum({})", written_name(name)),
            };
            return Err(self.fault(start, &format!("{} is not aggregated", quoted(name)), &help));
        };
        let Some(fields) = self.fields else { return Ok(Expression::Field(name.to_owned())) };
        let is_alone = self.text[..start].trim_end().ends_with('(') && self.peek() == Some(')');
        let found = match function {
            Function::CountDistinct | Function::CountValues if is_alone => fields.get(name),
            _ => fields.require(name, Role::Measure),
        };
        match found {
            Ok(field) => Ok(Expression::Field(field.name().to_owned())),
            Err(error) => Err(self.fault(start, error.message(), error.help().unwrap_or(QUOTE_NAMES))),
        }
    }

    fn call(&mut self, name: &str, start: usize) -> Result<Expression> {
        match name.to_lowercase().as_str() {
            ABS => return Ok(Expression::Abs(Box::new(self.bracketed(Self::sum)?))),
            COALESCE => return self.bracketed(Self::alternatives),
            _ => {}
        }
        let Ok(function) = name.parse::<Function>() else {
            let known = Function::ALL.iter().map(|function| function.name()).chain([ABS, COALESCE]);
            let mut help = suggest(name, "Functions", known);
            if self.within.is_some() {
                help = format!("{QUOTE_NAMES}. {help}");
            }
            return Err(self.fault(start, &format!("{} is not a function", quoted(name)), &help));
        };
        if let Some(outer) = self.within {
            let message = format!("`{function}` can't stand within `{outer}`");
            return Err(self.fault(start, &message, "aggregate each on its own, as in sum(a) / sum(b)"));
        }
        // As in SQL, `count(field)` leaves out the rows with no value.
        let of_values = if function == Function::Count { Function::CountValues } else { function };
        self.within = Some(of_values);
        let operand = self.bracketed(|parser| {
            let has_star = function == Function::Count && parser.take(&['*']).is_some();
            if has_star || parser.peek() == Some(')') { Ok(None) } else { parser.sum().map(Some) }
        })?;
        self.within = None;
        let aggregate = match operand {
            None if function == Function::Count => Aggregate::new(function, None),
            Some(Expression::Field(_)) => Aggregate::new(of_values, operand),
            Some(_) if function == Function::CountDistinct => {
                return Err(self.fault(start, "`count_distinct` takes one field", "write count_distinct(customer)"));
            }
            Some(operand) if !operand.fields().is_empty() => Aggregate::new(of_values, Some(operand)),
            _ => {
                let help = "count() counts rows, and a name that starts with a digit goes in double quotes";
                return Err(self.fault(start, &format!("`{function}` needs a field"), help));
            }
        };
        Ok(Expression::Aggregate(Box::new(aggregate)))
    }

    fn alternatives(&mut self) -> Result<Expression> {
        let mut all = self.sum()?;
        if self.peek() != Some(',') {
            return Err(self.unexpected("a comma, and then the value to use in place of none"));
        }
        while self.take(&[',']).is_some() {
            all = Expression::Coalesce(Box::new(all), Box::new(self.sum()?));
        }
        Ok(all)
    }

    fn unexpected(&mut self, expected: &str) -> Error {
        let (next, start) = (self.peek(), self.at);
        let found = match next {
            None => "the end".to_owned(),
            Some(c) if is_in_name(c) => quoted(self.word()),
            Some('`') => "a backtick".to_owned(),
            Some(c) => quoted(&c.to_string()),
        };
        let help = match next {
            Some(':') => "within a formula, write sum(revenue) for sum:revenue",
            Some(')') | None => "a formula reads like (sum(revenue) - sum(cost)) / sum(revenue)",
            Some(_) if self.within.is_some() => QUOTE_NAMES,
            Some(_) => "a formula has +, -, * and /, brackets, numbers and functions",
        };
        self.fault(start, &format!("expected {expected}, but found {found}"), help)
    }

    /// The formula is shown round byte `at`, with a mark under it.
    fn fault(&self, at: usize, message: &str, help: &str) -> Error {
        /// The characters that are shown on either side.
        const CONTEXT: usize = 48;
        let place = self.text[..at].chars().count();
        let skipped = place.saturating_sub(CONTEXT);
        let plain = self.text.chars().map(|c| if c.is_control() { ' ' } else { c });
        let shown: String = plain.skip(skipped).take(place - skipped + CONTEXT).collect();
        let (number, indent) = (place + 1, " ".repeat(place - skipped));
        Error::invalid(format!("{message}, at character {number} of the formula\n    {shown}\n    {indent}^"))
            .with_help(help)
    }
}

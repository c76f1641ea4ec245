//! The decimal digits of a number, rounded as a browser rounds them: an exact half goes up, where Rust's goes to even.

/// `value` with `decimals` digits after the point.
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    format!("{:.decimals$}", past_tie(value, decimals as i32))
}

/// A number that is not negative, as `digits[0].digits[1..] × 10^exponent`.
pub(super) struct Digits {
    pub digits: String,
    pub exponent: i32,
}

impl Digits {
    /// The first `count` digits of a finite `value`, and at least one.
    pub(super) fn new(value: f64, count: usize) -> Self {
        let decimals = count.saturating_sub(1);
        let exponent = Self::read(&format!("{value:e}")).exponent;
        Self::read(&format!("{:.decimals$e}", past_tie(value, decimals as i32 - exponent)))
    }

    fn read(scientific: &str) -> Self {
        let (mantissa, exponent) = scientific.split_once('e').unwrap_or((scientific, "0"));
        Self { digits: mantissa.replace('.', ""), exponent: exponent.parse().unwrap_or(0) }
    }

    /// `1.25e+3`
    pub(super) fn scientific(&self) -> String {
        format!("{}e{:+}", self.positional(self.exponent), self.exponent)
    }

    /// Without an exponent, in units of `10^unit`.
    pub(super) fn positional(&self, unit: i32) -> String {
        match usize::try_from(self.exponent - unit + 1) {
            Ok(whole) if whole >= self.digits.len() => format!("{:0<whole$}", self.digits),
            Ok(whole) if whole > 0 => format!("{}.{}", &self.digits[..whole], &self.digits[whole..]),
            _ => format!("0.{}{}", "0".repeat((unit - self.exponent - 1) as usize), self.digits),
        }
    }
}

/// `value`, or its neighbour away from zero if it lies exactly halfway between two multiples of `10^-decimals`.
fn past_tie(value: f64, decimals: i32) -> f64 {
    let is_tie = if decimals >= 0 {
        libm::scalbn(value.abs(), decimals + 1) % 2.0 == 1.0
    } else {
        let unit = libm::exp10(f64::from(-decimals));
        value.abs() % unit == unit / 2.0
    };
    if is_tie { value.abs().next_up().copysign(value) } else { value }
}

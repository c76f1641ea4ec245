//! How many decimals a share needs, so that rounding shows a part neither as the whole nor as nothing.

/// A label says `<0.0001%` rather than go on.
const MOST_DECIMALS: u32 = 4;
/// A little over a half, so that no way of rounding takes it down.
const ROUNDS_UP: f64 = 0.501;

/// The decimals, `least` or more, with which a `share` between 0 and 1 is neither 0% nor 100%.
pub(crate) fn decimals(share: f64, least: u32) -> u32 {
    let margin = 100.0 * share.min(1.0 - share);
    (least..16).find(|decimals| margin * libm::exp10(f64::from(*decimals)) >= ROUNDS_UP).unwrap_or(least)
}

/// A share as a label has it: `<`, `>` or nothing, the share to write, and its decimals as a percentage.
pub(crate) fn shown(share: f64, least: u32) -> (&'static str, f64, u32) {
    let (needed, most) = (decimals(share, least), MOST_DECIMALS.max(least));
    let smallest = libm::exp10(-f64::from(most + 2));
    match needed <= most {
        true => ("", share, needed),
        false if share < 0.5 => ("<", smallest, most),
        false => (">", 1.0 - smallest, most),
    }
}

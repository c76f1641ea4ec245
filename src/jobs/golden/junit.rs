//! Results as JUnit XML, which CI services show.

use std::fmt::Write;

use super::Check;
use crate::base::error::Error;
use crate::graphics::output::html::escape;

/// `errors` are those of the inputs that could not be drawn, after their names.
pub(crate) fn of(checks: &[Check], errors: &[(String, Error)]) -> String {
    // XML can't hold these two, even as references.
    let escape = |text: &str| escape(text).replace(['\u{fffe}', '\u{ffff}'], "");
    let failures = checks.iter().filter(|check| !check.passed()).count();
    let counts = format!(r#"tests="{}" failures="{failures}" errors="{}""#, checks.len() + errors.len(), errors.len());
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n<testsuite name=\"golden images\" {counts}>\n"
    );
    let of_checks = checks.iter().map(|check| (&check.name, (!check.passed()).then(|| ("failure", check.finding()))));
    for (name, fault) in of_checks.chain(errors.iter().map(|(name, error)| (name, Some(("error", error.to_string())))))
    {
        write!(xml, "<testcase classname=\"golden\" name=\"{}\">", escape(name)).ok();
        if let Some((tag, text)) = fault {
            let first = text.lines().next().unwrap_or_default();
            write!(xml, "<{tag} message=\"{}\">{}</{tag}>", escape(first), escape(&text)).ok();
        }
        xml += "</testcase>\n";
    }
    xml + "</testsuite>\n</testsuites>\n"
}

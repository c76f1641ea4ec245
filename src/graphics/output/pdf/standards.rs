//! The standards that a PDF can be held to, and why one can't be met.

use krilla::configure::{Accessibility, Archival, Configuration, ConfigurationBuilder, PdfVersion, ValidationError};
use krilla::error::KrillaError;

use crate::base::error::{Error, Result, quoted};
use crate::graphics::output::{Format, PdfStandard, refusal};

pub(super) fn configuration(standards: &[PdfStandard]) -> Result<Configuration> {
    // pdfLaTeX warns of any version after 1.5. Both standards are written for 1.7.
    let version = if standards.is_empty() { PdfVersion::Pdf15 } else { PdfVersion::Pdf17 };
    let mut builder = ConfigurationBuilder::new().with_version(version);
    for standard in standards {
        builder = match standard {
            PdfStandard::A2b => builder.with_archival_validator(Archival::A2_B),
            PdfStandard::Ua1 => builder.with_accessibility_validator(Accessibility::UA1),
        };
    }
    builder.finish().map_err(|cause| refusal(Format::Pdf, format_args!("{cause:?}")))
}

pub(super) fn failure(cause: KrillaError) -> Error {
    let KrillaError::Validation(faults) = &cause else { return refusal(Format::Pdf, format_args!("{cause:?}")) };
    let (why, help) = match faults.first().map(|(fault, _)| fault) {
        Some(ValidationError::ContainsNotDefGlyph(_, _, text)) => {
            (format!("no font has {}", quoted(text)), "add a font that has it, with --font")
        }
        Some(ValidationError::RestrictedLicense(_)) => {
            ("the licence of one of its fonts forbids embedding".to_owned(), "use another font")
        }
        Some(
            ValidationError::InvalidCodepointMapping(_, _, character, _)
            | ValidationError::UnicodePrivateArea(_, _, character, _),
        ) => (format!("its text has the character U+{:04X}", u32::from(*character)), "take that out of the text"),
        Some(ValidationError::MissingAltText(_)) => {
            ("a picture has no alt text".to_owned(), "give the chart or the image an `alt`")
        }
        Some(ValidationError::NoDocumentTitle) => ("it has no title".to_owned(), "give it a `title`"),
        other => (format!("{other:?}"), "write it without --pdf-standard"),
    };
    Error::invalid(format!("the PDF can't meet its standard: {why}")).with_help(help)
}

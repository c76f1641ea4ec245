//! The web page of failed checks: for each the expected picture, the actual one, and their difference.

use std::fs;
use std::path::Path;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::compare::Picture;
use super::{Check, Difference, Verdict};
use crate::base::error::{Error, Result};
use crate::base::input_files::InputFiles;
use crate::graphics::output::embedded_png;
use crate::graphics::output::html::{GENERATOR, escape, page_head};

const TITLE: &str = "Golden images that changed";
const CHANGED: [u8; 4] = [225, 0, 90, 255];

const STYLE: &str = "body { margin: 0; padding: 32px; background: #f3f4f6; color: #1f2937; }
h1 { margin: 0; font-size: 24px; font-weight: 600; }
h2 { margin: 0; font-size: 18px; font-weight: 600; overflow-wrap: anywhere; }
section { margin-top: 24px; padding: 20px; border: 1px solid #e5e7eb; border-radius: 8px; background: #fff; }
p { margin: 2px 0 16px; color: #4b5563; white-space: pre-line; overflow-wrap: anywhere; }
.pictures { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(340px, 100%), 1fr)); gap: 16px; }
figure { margin: 0; }
figcaption { margin-bottom: 6px; font-size: 13px; font-weight: 600; }
.picture { position: relative; width: fit-content; outline: 1px solid #d1d5db; }
img { display: block; max-width: 100%; background: repeating-conic-gradient(#eee 0 25%, #fff 0 50%) 0 0 / 16px 16px; }
.where { position: absolute; outline: 2px dashed #e1005a; outline-offset: 4px; }
";

pub(super) fn of(failures: &[&Check]) -> String {
    let sections: String = failures.iter().map(|check| section(check)).collect();
    format!(
        "{}<h1>{TITLE}: {}</h1>\n{sections}</body>\n</html>\n",
        page_head(TITLE, "en", false, STYLE),
        failures.len()
    )
}

/// Writes the page of those checks that failed, in a folder that is made if need be.
pub(crate) fn write(path: &Path, checks: &[Check]) -> Result<()> {
    write_beside(path, checks, &InputFiles::default(), &Check::failure_page(checks))
}

/// Writes a file about some checks, but not over their baselines, their inputs or any of `others`.
pub(crate) fn write_beside(path: &Path, checks: &[Check], others: &InputFiles, content: &str) -> Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(|cause| Error::io("create", folder, &cause))?;
    }
    let baselines: InputFiles = checks.iter().map(|check| &check.baseline).collect();
    let inputs = checks.iter().fold(baselines, |files, check| files.and(&check.input_files));
    inputs.and(others).write_whole(path, content.as_bytes())
}

/// Removes the page of an earlier run, which would mislead. Any other file is left alone.
pub(crate) fn remove(path: &Path) {
    let is_ours = |page: String| page.contains(GENERATOR) && page.contains(&format!("<h1>{TITLE}: "));
    if path.is_file() && fs::read_to_string(path).is_ok_and(is_ours) {
        fs::remove_file(path).ok();
    }
}

fn section(check: &Check) -> String {
    let expected = check.expected.as_deref().filter(|_| check.verdict != Verdict::Unreadable);
    let mut figures: String = expected.map(|file| figure("Expected", file, "")).unwrap_or_default();
    figures.extend((check.verdict != Verdict::PageGone).then(|| figure("Actual", &check.actual.bytes, "")));
    if let Verdict::Different(difference) = &check.verdict {
        figures.extend(marked(check, difference));
    }
    let (name, finding) = (escape(&check.name), escape(&check.finding()));
    format!("<section>\n<h2>{name}</h2>\n<p>{finding}</p>\n<div class=\"pictures\">\n{figures}</div>\n</section>\n")
}

fn figure(caption: &str, png: &[u8], overlay: &str) -> String {
    let image = format!("<img alt=\"{caption}\" src=\"data:image/png;base64,{}\">", BASE64_STANDARD.encode(png));
    format!("<figure><figcaption>{caption}</figcaption><div class=\"picture\">{image}{overlay}</div></figure>\n")
}

/// The baseline, faded, with each changed pixel marked, and a frame around them so that even one is found.
fn marked(check: &Check, Difference { x, y, .. }: &Difference) -> Option<String> {
    let (expected, actual) = (Picture::decode(check.expected.as_ref()?)?, Picture::decode(&check.actual.bytes)?);
    let faded = |&[red, green, blue, alpha]: &[u8; 4]| {
        let darkness = 255 - (u32::from(red) + 2 * u32::from(green) + u32::from(blue)) / 4;
        let grey = 255 - (darkness * u32::from(alpha) / 255 / 5) as u8;
        [grey, grey, grey, 255]
    };
    let pixels = expected.gaps(&actual, check.tolerance).zip(&expected.pixels);
    let rgba: Vec<u8> = pixels.flat_map(|(gap, pixel)| if gap.is_some() { CHANGED } else { faded(pixel) }).collect();
    let (width, height) = expected.size;
    let percent = |pixels: u32, of: u32| f64::from(pixels) / f64::from(of) * 100.0;
    let frame = format!(
        "<div class=\"where\" style=\"left:{:.2}%;top:{:.2}%;width:{:.2}%;height:{:.2}%\"></div>",
        percent(*x.start(), width),
        percent(*y.start(), height),
        percent(x.end() - x.start() + 1, width),
        percent(y.end() - y.start() + 1, height),
    );
    Some(figure("Difference", &embedded_png(width, height, &rgba).ok()?, &frame))
}

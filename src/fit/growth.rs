//! Grows a canvas that was given no size by as much as its parts say that they lack.

use super::{Trial, Work};
use crate::figure::Dimension;

/// What still lacks room afterwards warns for itself.
pub(super) fn make_room(work: &mut Work<'_>, trial: &Trial) {
    let wanted = trial.plot.size + trial.laid_out.lack;
    work.grow_to(Dimension::X, wanted.width);
    work.grow_to(Dimension::Y, wanted.height);
}

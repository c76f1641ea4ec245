//! A layout that also tells where each label lies and what it belongs to, for the fit stage.

use std::cell::RefCell;
use std::ops::Range;

use super::frame::Frame;
use crate::base::geometry::{Rect, Size};
use crate::figure::{AxisId, PolarId, SmithId, TernaryId};
use crate::graphics::scene::{Label, Scene};

/// How much of a plot is drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    /// Only what may need a margin. Marks on axes and maps, which cost the most, are left out.
    Surroundings,
    Whole,
}

/// What a label belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    Title,
    Legend,
    /// By its place among the plot's colour bars.
    Colorbar(usize),
    Ticks(AxisId),
    AxisTitle(AxisId),
    /// By its trace's place in the figure.
    PieTitle(usize),
    /// The name of a category round a polar subplot, by its place among the categories.
    Rim(PolarId, usize),
    /// A tick label of a radial axis.
    Spoke(PolarId),
    /// By its place among the ticks of its axis.
    OwnTick(OwnAxis, usize),
    /// A tick label of a 3D scene, or else the title of one of its axes.
    #[cfg(feature = "3d")]
    Scene {
        id: crate::figure::SceneId,
        is_title: bool,
    },
    /// By its place in the figure's annotations.
    Note(usize),
    /// By its trace's place in the figure, and its own among that trace's points.
    Mark {
        trace: usize,
        point: usize,
    },
    /// In the copy of the traces that a range slider holds.
    RangeSlider,
    /// A cell of a table.
    Table,
    Other,
}

/// An axis of a ternary subplot or of a Smith chart.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum OwnAxis {
    /// By its place among `a`, `b` and `c`.
    Ternary(TernaryId, usize),
    Real(SmithId),
    Imaginary(SmithId),
}

pub(crate) struct IndexedLayout {
    pub frame: Frame,
    pub scene: Scene,
    /// Back to front.
    pub labels: Vec<(Part, Label)>,
    /// For each label, the box that clips it, if one does.
    pub windows: Vec<Option<Rect>>,
    /// How much larger the canvas must be for every part to have its room.
    pub lack: Size,
}

/// Which of a canvas's labels belong to which part.
#[derive(Default)]
pub(crate) struct Ledger(pub(super) RefCell<Vec<(Part, Range<usize>)>>);

impl Ledger {
    pub(crate) fn sort(self, labels: Vec<Label>) -> Vec<(Part, Label)> {
        let mut sorted: Vec<_> = labels.into_iter().map(|label| (Part::Other, label)).collect();
        for (part, range) in self.0.into_inner() {
            sorted[range].iter_mut().for_each(|(owner, _)| *owner = part);
        }
        sorted
    }
}

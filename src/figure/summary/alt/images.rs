//! Tells the sizes of pictures. What they show, only a title can say.

use super::{MOST_NAMED, Narrator};
use crate::figure::summary::messages;
use crate::figure::{Figure, Trace, Visible};

impl Narrator<'_> {
    pub(super) fn images(&self, figure: &Figure) -> Option<String> {
        let size = |trace: &Trace| match trace {
            Trace::Image(image) if matches!(image.common.entry.visible, None | Some(Visible::Yes)) => image.size(),
            _ => None,
        };
        let sizes: indexmap::IndexSet<_> = figure.data.iter().filter_map(size).collect();
        let say = |size: [usize; 2]| {
            let [width, height] = size.map(|side| side.to_string());
            self.say(messages::PIXELS, &[("width", &width), ("height", &height)])
        };
        self.joined(sizes.into_iter().take(MOST_NAMED).map(say).collect())
    }
}

//! What sunbursts, treemaps and icicles share: their tree, its colours and the wording of its labels.

pub(crate) mod resolve;

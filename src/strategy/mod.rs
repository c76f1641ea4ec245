//! Strategies: what to ask of a table, and the figure to make of the answer. They know no pixels.

mod wording;

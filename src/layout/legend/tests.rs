//! Legends against the coordinates that plotly.js gives them.

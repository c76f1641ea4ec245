//! The formats against outside judges, and against each other.

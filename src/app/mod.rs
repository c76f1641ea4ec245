//! The command, the service and its form. Nothing else stands on them.

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod form;
#[cfg(feature = "serve")]
pub mod serve;

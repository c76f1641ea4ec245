//! Menus, sliders and range selectors, as they look at rest.

pub(crate) mod layout;
pub(crate) mod resolve;
#[cfg(test)]
mod tests;

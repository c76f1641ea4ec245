//! Tests of the product as users meet it.

mod support;

//! Atom feeds for static sites: always valid, with ids that never change.

pub mod atom;
mod content;
mod diagnostic;
mod files;
mod identity;
mod limits;
mod site;

pub use diagnostic::{Diagnostic, Failure, Severity};

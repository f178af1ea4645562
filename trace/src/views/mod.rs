//! Records as engineers read them: in a line, in a ladder, and by number.
//!
//! These look at a record's JSON, which is the same for every variant and layer.

mod follow;
mod identifiers;
mod json;
mod ladder;
mod nodes;
mod summary;

pub use follow::Follower;
pub use ladder::{Ladder, Page, Rung};
pub(crate) use nodes::NodeNames;
pub use summary::Summary;

//! Moving samples between a file's layout and ours.

pub mod weighted;

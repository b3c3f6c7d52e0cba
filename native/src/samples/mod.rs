//! Moving samples between a file's layout and ours.

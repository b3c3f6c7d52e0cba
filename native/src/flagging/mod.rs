//! Inner loops of interference detection.

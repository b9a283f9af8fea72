//! Regions whose density lies between two bounds.

//! Searches on bits whose end joins their start.

//! What `plot` draws. How its labels lie in a real renderer is tested in tests/browser.

mod geometry;
mod reading;
mod requests;

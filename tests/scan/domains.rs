//! `domains`: the library against a plain reading of the definition, and the command's outputs.

mod command;
mod definition;
mod separate;

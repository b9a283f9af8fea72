//! The integration tests, as one binary, so that the library is linked once. Each folder tests the
//! folder of `src/` that has its name, and `released/` holds the code to each release.

mod common;
mod released;

use released::{EVERY_RELEASE, Recording, run};

mod density {
    mod chance_length;
    mod in_memory;
    mod long_inputs;
}

mod input {
    mod annotated_formats;
    mod buffer_edges;
    mod changing_files;
    mod decode;
    mod many_files;
    mod reading_ahead;
    mod saved_forms;
    mod select;
    mod two_bit;
    mod written_by_programs;
}

mod annotation {
    mod bed;
    mod feature_tables;
    mod gff;
    mod listing;
    mod tables;
}

mod scan {
    mod circles;
    mod domains;
    mod failures;
    mod islands;
    mod measure;
    mod measure_options;
    mod public_options;
    mod row_contents;
    mod searches;
    mod strata;
    mod streaming;
    mod visitor;
    mod windows;
}

mod output {
    mod file_systems;
    mod genes_and_sequences;
    mod plot;
    mod report;
    mod safety;
    mod summary;
    mod text;
    mod tracks;
}

mod cli {
    mod closing_line;
    mod collections;
    mod messages;
    mod usage;
}

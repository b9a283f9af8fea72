//! Lists the genes in each stretch of unusual GC, and shows how its sequence begins.
//!
//!     cargo run --example genes_in_islands -- test-data/ecoli-slice.gbk.gz

use std::{env, error::Error};

use gcsweep::{DomainClass, DomainOptions, GeneOptions, Input, Scan, ScanError, Search};

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args_os().nth(1).ok_or("name a GenBank, EMBL or GFF3 file")?;
    let mut options = DomainOptions::default();
    options.classes = vec![DomainClass::Rich, DomainClass::Poor];

    let scan =
        Scan::new(Search::domains(options)?).genes(GeneOptions::default()).keep_sequence(true);
    scan.run([Input::path(path)], |record| {
        for domain in record.regions() {
            let letters = record.sequence(&domain).unwrap_or_default();
            let first = letters[..letters.len().min(20)].escape_ascii();
            println!("{}:{}-{} begins with {first}", record.name(), domain.start + 1, domain.end);
            for gene in record.genes(&domain) {
                println!("  {}: {}", gene.name(), gene.product());
            }
        }
        Ok::<(), ScanError>(())
    })?;
    Ok(())
}

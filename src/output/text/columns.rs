//! The columns that follow a row's coordinates, in a table or among the attributes of GFF3.

use super::fields::{EscapedText, RowBuilder, TableFormat};
use crate::{
    output::{
        OutputPlan, RunInfo,
        decimal::{push_number, push_share},
        track_rows::push_locus_range,
    },
    scan::{Description, RecordSection},
    sequence::{Gene, Region},
};

const STANDARD_COLUMNS: [&str; 5] = ["length", "gc_count", "at_count", "gc_fraction", "locus"];
const GENE_COLUMNS: [&str; 3] = ["gene_count", "genes", "products"];

pub(super) struct RowColumns<'r> {
    pub format: TableFormat,
    description: &'r Description,
    /// The path of each input, if there is a `file` column.
    files: Option<Vec<EscapedText>>,
}

impl<'r> RowColumns<'r> {
    /// `leading` are the columns that the caller fills before these.
    pub fn new(leading: &[&str], plan: &OutputPlan, run: &'r RunInfo) -> Self {
        let description = &run.description;
        let mut columns = [leading, &STANDARD_COLUMNS].concat();
        columns.extend(description.classes.first().map(|_| "class"));
        columns.extend(description.columns.iter().map(|column| column.key));
        columns.extend(description.has_several_assemblies().then_some("background"));
        columns.extend(description.layout.has_name_column.then_some("name"));
        columns.extend(GENE_COLUMNS.iter().filter(|_| description.lists_genes));
        columns.extend(plan.file_column.then_some("file"));
        let format = TableFormat::new(plan.encoding.format, &columns);
        let escape = |path: &String| format.escape_path(path);
        let files = plan.file_column.then(|| run.inputs.iter().map(escape).collect());
        Self { format, description, files }
    }

    /// Adds the fields of `row`, whose record's name is `chrom`, and ends the line.
    #[inline(always)]
    pub fn push(
        &self,
        mut fields: RowBuilder,
        section: &RecordSection,
        chrom: &EscapedText,
        row: &Region,
    ) {
        let description = self.description;
        fields.add_integer(row.len());
        fields.add_integer(row.gc_count);
        fields.add_integer(row.at_count);
        fields.gc_fraction(row);
        // A locus cannot express a row with no bases, so that row's is empty.
        if row.start < row.end {
            fields.add_escaped_with(
                chrom,
                #[inline(always)]
                |locus| push_locus_range(locus, row),
            );
        } else {
            fields.add_text("");
        }
        if !description.classes.is_empty() {
            fields.add_text(row.domain_class().map_or("", |class| class.name()));
        }
        for column in description.columns {
            match (column.value)(row) {
                value if value.is_defined() => push_number(fields.begin_field(), value),
                _ => fields.add_missing(),
            }
        }
        if description.has_several_assemblies() {
            match section.background {
                Some(background) => push_share(fields.begin_field(), background.gc_ratio()),
                None => fields.add_missing(),
            }
        }
        let intervals = description.layout.intervals.as_ref();
        if description.layout.has_name_column {
            let named = intervals.zip(row.interval());
            fields.add_text(named.map_or("", |(intervals, index)| intervals.name(index)));
        }
        if description.lists_genes {
            fields = add_genes(fields, &section.genes_in(row, intervals));
        }
        if let Some(files) = &self.files {
            fields.add_escaped(&files[section.input]);
        }
        fields.finish();
    }
}

/// This takes `fields` by value, so that they can stay in registers in a table with no genes.
#[inline(never)]
fn add_genes<'a>(mut fields: RowBuilder<'a>, genes: &[Gene]) -> RowBuilder<'a> {
    fields.add_integer(genes.len() as u64);
    fields.add_list(&genes.iter().map(Gene::name).collect::<Vec<_>>());
    fields.add_list(&genes.iter().map(Gene::product).collect::<Vec<_>>());
    fields
}

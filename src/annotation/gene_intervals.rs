//! Turns each gene into an interval to measure, whose blocks are the union of its transcripts. If
//! the user chose the types of line, all the gene's parts count.

use std::cmp::Reverse;

use super::{
    genes::{GeneModel, GenePart, start_before_one},
    options::{GffOptions, GroupBy},
};
use crate::input::{InputError, IntervalTable, Message, NewInterval, shorten};

/// Returns a warning if a gene is on several records, and so has an interval on each.
pub(super) fn add_to_table(
    model: GeneModel,
    options: &GffOptions,
    table: &mut IntervalTable,
) -> Result<Option<Message>, InputError> {
    // Rows are in order of their first exon or CDS lines. UTRs and stop codons only complete a
    // transcript, so they do not make a row by themselves unless that row is a gene.
    let only_completes = |part: &GenePart| options.only_completes_transcript(part.kind);
    let mut rows: Vec<_> = (model.genes())
        .filter_map(|gene| {
            Some((gene.parts.iter().min_by_key(|it| (only_completes(it), it.line))?, gene))
        })
        .filter(|(first, _)| !only_completes(first) || options.group_by == GroupBy::Gene)
        .collect();
    rows.sort_by_key(|(first, _)| first.line);

    let mut counted: Vec<&GenePart> = Vec::new();
    let mut blocks = Vec::new();
    for (first, gene) in rows {
        counted.clear();
        match options.has_chosen_types() {
            true => counted.extend(gene.parts),
            false => gene.transcripts().for_each(|parts| counted.extend(parts)),
        }
        blocks.extend(counted.iter().map(|part| part.range()));
        if let Some(part) = counted.iter().find(|part| part.had_negative_start) {
            if !options.clip {
                return Err(start_before_one(part.line, "below 1"));
            }
            table.note_negative_start();
        }
        let furthest = counted.iter().max_by_key(|it| (it.range().end, Reverse(it.line)));
        let interval = NewInterval {
            line: first.line.into(),
            record: model.records.get(first.record),
            range: first.range(),
            name: model.gene_name(first),
        };
        table.push_blocks(interval, &mut blocks, furthest.unwrap_or(&first).line.into())?;
    }
    let warning = warning_of_shared_names(&model);
    table.circular_records = model.circular_records;
    Ok(warning)
}

fn warning_of_shared_names(model: &GeneModel) -> Option<Message> {
    let genes = model.parts.chunk_by(|a, b| a.gene_id() == b.gene_id());
    let mut shared = genes.filter(|parts| parts[0].record != parts[parts.len() - 1].record);
    let by_record = shared.next()?.chunk_by(|a, b| a.record == b.record);
    let mut first_parts = by_record.filter_map(|parts| parts.iter().min_by_key(|it| it.line));
    let first = first_parts.next()?;
    let second = first_parts.next()?;
    let others = match shared.count() {
        0 => String::new(),
        1 => "; so does 1 other id".into(),
        count => format!("; so do {count} other ids"),
    };
    Some(Message::from(format!(
        "line {}: '{}' is on both '{}' and '{}', and has a row for each record{others}",
        second.line.max(first.line),
        shorten(model.gene_name(second)),
        shorten(model.records.get(first.record)),
        shorten(model.records.get(second.record)),
    )))
}

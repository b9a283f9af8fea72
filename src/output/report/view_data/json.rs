//! Writes the data of the main view as JSON, in no more than the room that the page has left.
//! `script/types.d.ts` describes the fields.
//!
//! Records, points, genes and rows each get a share of the room in turn. What does not fit is left
//! out, the least important first, and a sentence under the view says so.

use std::cmp::Reverse;

use base64::{Engine, engine::general_purpose::STANDARD};
use serde::Serialize;
use serde_json::json;

use super::{ViewCollector, ViewRow};
use crate::{
    output::{
        drawing::{
            colour,
            label::{ShortName, count_with_noun, with_commas},
        },
        report::rows::{column_text, row_label, thresholds_in_percent},
    },
    scan::{AssemblyUnit, Column},
    sequence::{DomainClass, GenePiece},
};

/// The room for the fields that have a fixed size.
const FIXED_BYTES: usize = 5000;
/// The shares of the room that the names of the records may take, and then their points.
const SHARE_FOR_RECORDS: f64 = 0.3;
const SHARE_FOR_POINTS: f64 = 0.7;
/// The counts of a coarser point would not fit in 32 bits.
const MAX_RESOLUTION: u64 = 1 << 31;

/// The JSON of `value`, safe inside a `<script>` element.
fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("these values are JSON").replace('<', "\\u003c")
}

/// A JSON array of as many of some items as fit.
struct List {
    json: String,
    len: usize,
}

impl List {
    fn of(items: impl Iterator<Item = impl Serialize>, room: usize) -> Self {
        let mut list = Self { json: "[".into(), len: 0 };
        for item in items.map(|item| to_json(&item)) {
            if list.json.len() + item.len() + 2 > room {
                break;
            }
            list.json.extend([if list.len > 0 { "," } else { "" }, &item]);
            list.len += 1;
        }
        list.json.push(']');
        list
    }
}

impl ViewCollector<'_> {
    pub fn into_json(mut self, title: &str, room: usize) -> String {
        let mut room = room.saturating_sub(FIXED_BYTES);
        let share = |room: usize, share: f64| (room as f64 * share) as usize;
        let mut limits = Vec::new();
        let records = self.records_within(share(room, SHARE_FOR_RECORDS), &mut limits);
        room = room.saturating_sub(records.len());
        let points = self.points_within(share(room, SHARE_FOR_POINTS));
        room = room.saturating_sub(points.len());

        self.rows.retain(|row| self.records.contains_key(&row.record));
        self.keep_top_rows();
        let mut rows = self.rows_within(room);
        let genes =
            self.genes_within(room.saturating_sub(rows.json.len()).max(room / 2), &mut limits);
        if genes.len() + rows.json.len() > room {
            rows = self.rows_within(room.saturating_sub(genes.len()));
        }
        let description = &self.run.description;
        let row_count = self.records.values().map(|record| record.row_count).sum();
        if rows.len < row_count {
            let noun = description.row_noun;
            limits.push(held_only(rows.len, "top", row_count, &format!("{noun}s")));
            limits.extend(description.plotted_column().map(|Column { name, .. }| {
                format!(
                    "So it does not draw their {name}; for that, use longer windows or --region."
                )
            }));
        }

        let class = |&class: &DomainClass| (class.name(), colour::in_hex(colour::of_class(class)));
        let gap =
            if description.classes.is_empty() { colour::GAP } else { colour::GAP_BESIDE_CLASSES };
        let settings = to_json(&json!({
            "title": title,
            "unit": self.run.terms.unit,
            "measure": self.run.terms.measure,
            "rowNoun": description.row_noun,
            "valueName": description.columns.first().map(|column| column.name),
            // The top rows alone would give a false picture of the value.
            "plotsValue": description.plotted_column().is_some() && rows.len == row_count,
            "lacksRows": rows.len < row_count,
            "marksRows": description.layout.has_region_track,
            "classes": description.classes.iter().map(class).collect::<Vec<_>>(),
            "thresholds": thresholds_in_percent(description),
            "resolution": self.resolution,
            "limits": limits,
            "colours": {
                "ink": colour::in_hex(colour::INK),
                "muted": colour::in_hex(colour::MUTED),
                "grid": colour::in_hex(colour::GRID),
                "line": colour::in_hex(colour::LINE),
                "region": colour::in_hex(colour::REGION),
                "gap": colour::in_hex(gap),
                "gene": colour::in_hex(colour::GENE),
                "geneEdge": colour::in_hex(colour::GENE_EDGE),
            },
        }));
        let rows = rows.json;
        format!(
            r#"{{"settings":{settings},"records":{records},"rows":{rows},"genes":{genes},"points":"{points}"}}"#
        )
    }

    /// Lists the longest records that fit, and drops the others.
    fn records_within(&mut self, room: usize, limits: &mut Vec<String>) -> String {
        let mut longest: Vec<_> = self.records.iter().collect();
        longest.sort_by_key(|(_, record)| Reverse(record.len()));
        let names_files = self.run.description.assembly_unit == AssemblyUnit::EachInput;
        let entries = longest.iter().map(|&(index, record)| {
            let file = names_files
                .then(|| ShortName::of_path(self.run.short_input_name(record.input)).text);
            let background = record.background.map(|percent| (percent * 100.0).round() / 100.0);
            (index, &record.name.text, record.range.start, record.range.end, background, file)
        });
        let list = List::of(entries, room);
        let dropped: Vec<_> = longest[list.len..].iter().map(|&(&index, _)| index).collect();
        dropped.iter().for_each(|index| _ = self.records.remove(index));
        if list.len < self.drawable_count {
            limits.push(held_only(list.len, "longest", self.drawable_count, "records"));
        }
        list.json
    }

    /// The points of all the records in input order, as base64.
    fn points_within(&mut self, room: usize) -> String {
        loop {
            let mut bytes = Vec::new();
            self.records.values().for_each(|it| it.points.encode(self.resolution, &mut bytes));
            if bytes.len().div_ceil(3) * 4 <= room || self.resolution >= MAX_RESOLUTION {
                return STANDARD.encode(bytes);
            }
            self.halve_points();
        }
    }

    fn rows_within(&self, room: usize) -> List {
        let description = &self.run.description;
        let entry = |ViewRow { record, region: row, .. }: &ViewRow| {
            let label =
                row_label(description, row).map_or(String::new(), |it| ShortName::new(it.0).text);
            let value =
                description.columns.first().map_or(String::new(), |it| column_text(it, row));
            (*record, row.start, row.end - row.start, row.gc_count, row.at_count, label, value)
        };
        List::of(self.rows.iter().map(entry), room)
    }

    /// Lists the pieces of genes with their products if all fit, and otherwise the longest without.
    fn genes_within(&self, room: usize, limits: &mut Vec<String>) -> String {
        let mut pieces = Vec::new();
        for (&index, record) in &self.records {
            let own = record.genes.iter().flat_map(|genes| genes.pieces_in(&record.range));
            pieces.extend(own.map(|piece| (index, piece)));
        }
        pieces.sort_by_key(|(_, piece)| Reverse(piece.range.end - piece.range.start));
        let list = |has_products: bool| {
            let entry = |(record, piece): &(usize, GenePiece)| {
                let GenePiece { gene, range, has_head } = piece;
                let shape = u8::from(piece.is_reverse()) + 2 * u8::from(*has_head);
                let product = if has_products { gene.product() } else { "" };
                let [name, product] = [gene.name(), product].map(|it| ShortName::new(it).text);
                (*record, range.start, range.end - range.start, shape, name, product)
            };
            List::of(pieces.iter().map(entry), room)
        };
        let mut genes = list(true);
        if genes.len < pieces.len() {
            genes = list(false);
            limits.push("The view has no room for the products of the genes.".into());
        }
        if genes.len < pieces.len() {
            limits.push(held_only(genes.len, "longest", pieces.len(), "genes"));
        }
        if let count @ 1.. = self.records.values().filter(|record| record.lacks_genes).count() {
            let records = count_with_noun(count as u64, "record");
            limits.push(format!("The view has no room for the genes of the last {records}."));
        }
        genes.json
    }
}

fn held_only(count: usize, which: &str, total: usize, things: &str) -> String {
    let [count, total] = [count, total].map(|number| with_commas(number as u64));
    format!("The view holds only the {count} {which} of {total} {things}.")
}

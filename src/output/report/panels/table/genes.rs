//! The cell of the table that lists the genes of a row.

use askama::Template;

use crate::{
    output::drawing::label::{ShortName, count_with_noun, shorten, with_commas},
    sequence::Gene,
};

/// A cell lists genes until it has this many bytes of text, which bounds the size of the page. Each
/// gene counts a little more than its text, for its markup.
const MAX_TEXT_BYTES: usize = 1400;
const BYTES_PER_ENTITY: usize = 4;
const BYTES_PER_GENE: usize = 8;
/// How much of the names shows until the reader opens the cell.
const PREVIEW_LEN: usize = 20;

#[derive(Template)]
#[template(
    ext = "html",
    source = r#"<td class="genes" data-key="{{ count }}">
{%- if count > 0 -%}
<details><summary>{{ self::count_with_noun(*count, "gene") }}: <bdi>{{ preview }}</bdi></summary><ul>
{%- for (name, product) in listed %}<li><b>{{ name }}</b> {{ product }}</li>{% endfor %}
{%- if count > listed.len() as u64 %}<li class="more">and {{ self::with_commas(count - listed.len() as u64) }} more</li>{% endif -%}
</ul></details>
{%- endif -%}
</td>"#
)]
pub(super) struct GeneCell {
    count: u64,
    preview: String,
    listed: Vec<(String, String)>,
}

impl GeneCell {
    pub fn new(genes: &[Gene]) -> Self {
        let mut bytes = 0;
        let texts = genes
            .iter()
            .map(|it| (ShortName::new(it.name()).text, ShortName::new(it.product()).text));
        let listed: Vec<_> = texts
            .take_while(|(name, product)| {
                let markup =
                    [name, product].map(|text| text.matches(['<', '>', '&', '"', '\'']).count());
                bytes += name.len() + product.len() + BYTES_PER_ENTITY * (markup[0] + markup[1]);
                bytes += BYTES_PER_GENE;
                bytes <= MAX_TEXT_BYTES
            })
            .collect();
        let names: Vec<_> = listed.iter().map(|(name, _)| name.as_str()).collect();
        Self { count: genes.len() as u64, preview: shorten(&names.join(", "), PREVIEW_LEN), listed }
    }
}

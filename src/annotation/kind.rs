//! What a feature's type, the third column, means for the genes that it belongs to.
//!
//! A type is a term of the Sequence Ontology, given by its name in any case or by its accession.
//! The name of a subtype nearly always ends in that of its type, as `pseudogenic_exon` does.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FeatureKind {
    Exon,
    Cds,
    /// A part of a transcript that its CDS lines may leave out. GTF puts the stop codon outside the
    /// CDS, and GFF3 inside.
    UtrOrStopCodon,
    Transcript,
    Gene,
    Protein,
    /// Something that holds whole genes, such as an operon or a chromosome.
    Container,
    /// Something that is known to have no children, such as an intron.
    Leaf,
    Other,
}

/// The longest name that is recognised, in bytes.
const MAX_NAME_LEN: usize = 64;

impl FeatureKind {
    #[inline]
    pub fn of(feature_type: &[u8]) -> Self {
        match feature_type {
            b"exon" => Self::Exon,
            b"CDS" => Self::Cds,
            _ => Self::of_any_spelling(feature_type),
        }
    }

    fn of_any_spelling(feature_type: &[u8]) -> Self {
        let mut buffer = [0; MAX_NAME_LEN];
        let Some(name) = buffer.get_mut(..feature_type.len()) else { return Self::Other };
        name.copy_from_slice(feature_type);
        name.make_ascii_lowercase();
        let last_word = name.rsplit(|byte| b"_- ".contains(byte)).next().unwrap_or_default();
        match (&*name, last_word) {
            ([b's', b'o', b':', digits @ ..], _) => Self::of_accession(digits),
            (b"exon_of_single_exon_gene", _) => Self::Exon,
            // A piece, such as NCBI's `mature_protein_region_of_CDS`, is not a subtype.
            _ if name.windows(4).any(|word| word == b"_of_") => Self::Other,
            (_, b"exon") => Self::Exon,
            (_, b"cds") => Self::Cds,
            (b"stop_codon" | b"utr5" | b"utr3" | b"utr_5" | b"utr_3", _) => Self::UtrOrStopCodon,
            (b"protein" | b"polypeptide", _) => Self::Protein,
            (b"start_codon" | b"intron" | b"match_part" | b"cdna_match", _) => Self::Leaf,
            (b"operon" | b"regulon" | b"gene_group" | b"gene_array" | b"gene_cluster", _)
            | (b"chromosome" | b"contig" | b"supercontig" | b"scaffold" | b"region", _)
            | (b"genomic_island" | b"mobile_genetic_element" | b"prophage", _) => Self::Container,
            _ if name.ends_with(b"utr") => Self::UtrOrStopCodon,
            _ if name.ends_with(b"gene") => Self::Gene,
            (_, b"transcript") => Self::Transcript,
            _ if name.ends_with(b"rna") || name.ends_with(b"gene_segment") => Self::Transcript,
            _ => Self::Other,
        }
    }

    fn of_accession(digits: &[u8]) -> Self {
        match crate::input::lines::parse_digits(digits).unwrap_or_default() {
            4 | 147 | 195 | 198 | 200..=202 | 444 | 445 | 464 | 507 | 5845 => Self::Exon,
            316 | 935 | 1896 | 2087 => Self::Cds,
            203..=205 | 241 | 319 => Self::UtrOrStopCodon,
            185 | 234 | 252 | 253 | 516 | 584 | 655 | 673 | 1877 => Self::Transcript,
            43 | 111 | 336 | 704 | 1217 | 1263 => Self::Gene,
            104 => Self::Protein,
            1 | 148 | 149 | 178 | 340 | 5851 | 5855 | 1_001_284 => Self::Container,
            _ => Self::Other,
        }
    }

    /// Whether the bases of a transcript can come from lines of this kind.
    pub fn is_part_of_transcript(self) -> bool {
        matches!(self, Self::Exon | Self::Cds | Self::UtrOrStopCodon)
    }

    pub fn is_gene_or_transcript(self) -> bool {
        matches!(self, Self::Gene | Self::Transcript)
    }

    /// Whether an ancestor of the kind `ancestor` can be the gene of a feature of this kind.
    ///
    /// A gene can be part of a gene, because Ensembl and FlyBase give some transcripts the type
    /// `pseudogene`. Ensembl has also given some genes the type `processed_transcript`.
    pub fn can_belong_to(self, ancestor: Self) -> bool {
        match self {
            Self::Gene | Self::Container => ancestor.is_gene_or_transcript(),
            Self::Leaf | Self::Other => true,
            _ => ancestor != Self::Container,
        }
    }
}

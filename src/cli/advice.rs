//! Adds to a message of the library its remedy, in terms of the command line's flags.

use crate::{
    ScanError,
    input::Advice::{self, *},
};

pub fn explain_error(error: &ScanError) -> String {
    explain(&error.message.text, error.message.advice.as_deref())
}

pub fn explain(cause: &str, advice: Option<&Advice>) -> String {
    let Some(advice) = advice else { return cause.into() };
    let remedy = match advice {
        ReadAsBits => "; use --input-format bits",
        ReadAsBytes => ". Only to search the raw bits of a file, use --input-format bytes",
        MayBeBed => "; intervals in BED go after --bed",
        ReadAsBed => "; give it to --bed",
        ReadAsAnnotation => ". To measure its genes, give it to measure --gff",
        ClipIntervals => "; use --clip to cut intervals to their record",
        ClipLines => "; use --clip to cut lines to their record",
        ClipIfSameAssembly => " If not, use --clip to cut intervals to their record",
        SplitBlocks => "; to measure only the blocks, add --split",
        IgnoreMissing => ". To skip such lines, use --ignore-missing",
        RepeatLocus => ". To scan several, repeat --region for each",
        IntervalsOrLoci => "; give either --bed or --region",
        ZeroBased => "; leave out --one-based, and convert any other file that needs it",
        ZeroBasedOrDropColumn => {
            "; leave out --one-based. If it does count from 1, remove that column"
        }
        MaybeOneBased => "; if the starts count from 1, add --one-based",
        OneBasedInstead => ", or add --one-based",
        MaybeOneBasedToo => ", and add --one-based if the starts count from 1",
        OneBasedOr(conversion) => &format!("; add --one-based, or {conversion}"),
        OtherTypesOrKey => {
            "; choose other lines with --feature, or another attribute with --group-by"
        }
        ChooseType(types) => {
            &format!("; choose with --feature from those that the file has: {types}")
        }
        ChooseKey(keys) => &format!("; choose with --group-by from those that they have: {keys}"),
        MeasureTypes { types, adds_others } => {
            let others =
                adds_others.then_some(", and the other genes of their types with their introns");
            &format!("; to measure them{}, use --feature {types}", others.unwrap_or_default())
        }
        GiveAnnotation => "; give the genes with --annotation FILE",
        BackgroundPerFile => "; if the files are separate genomes, use --per-file",
        GroupByLine => "; for a row for each line, use --group-by line",
        GroupByLocusTag => "; if the measured lines have the tag too, use --group-by locus_tag",
        GroupByParent => "; if the file was filtered, use --group-by Parent",
        GroupExonsByParent => {
            "; for a row for each transcript, use --feature exon --group-by Parent"
        }
    };
    format!("{cause}{remedy}")
}

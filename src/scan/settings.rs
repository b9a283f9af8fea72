//! Checks that the settings of a scan can be combined, and adds them to its command's description.

use super::{Description, Scan, Setting, Vocabulary};
use crate::{
    input::{GroupBy, InputFormat, IntervalSource},
    sequence::LetterRules,
};

impl Scan {
    pub(crate) fn vocabulary(&self) -> Vocabulary {
        Vocabulary::new(self.settings.format)
    }

    fn is_partial(&self) -> bool {
        !self.settings.loci.is_empty() || self.settings.within.is_some()
    }

    pub(crate) fn check_settings(&self) -> Result<(), &'static str> {
        let command = &self.search.0;
        let is_circular = self.circles.any();
        Err(if is_circular && self.is_partial() {
            "a part of a record is no circle; scan either circles or parts"
        } else if is_circular && !command.describe(self.vocabulary()).crosses_origin {
            "only longest, regions, cores and densest can search circles"
        } else if is_circular && command.paper_algorithm().is_some() {
            "the paper's algorithms search lines; for circles use auto"
        } else if command.intervals().is_some() && self.is_partial() {
            "intervals are measured on whole records; give either --bed or --region"
        } else if command.letter_rules() == LetterRules::DistinguishCFromG
            && !self.vocabulary().is_dna
        {
            "islands and every metric but gc tell C from G, which a bitstream does not; give sequence"
        } else {
            return Ok(());
        })
    }

    /// The command's description, with the settings of the scan added. The input format, the
    /// masking and the loci are always added, so that every summary lists them. The other settings
    /// are added only when they are in use.
    pub(crate) fn describe(&self) -> Description {
        let terms = self.vocabulary();
        let settings = &self.settings;
        let mut description = self.search.0.describe(terms);
        description.has_circles = self.circles.any();
        description.is_partial = self.is_partial();
        let measures_background = description.measures_background;
        let crosses_gaps = description.crosses_gaps;
        let item = description.row_noun;
        let mut add = |key, setting, sentence: &str| {
            description.settings.push((key, setting));
            description.sentence += sentence;
        };
        let when = |holds: bool, sentence: &'static str| if holds { sentence } else { "" };

        let format = match settings.format {
            InputFormat::Auto => "auto",
            InputFormat::Bits => "bits",
            InputFormat::Bytes => "bytes",
        };
        add("input_format", Setting::Text(format.into()), "");
        if crosses_gaps {
            let sentence =
                format!(" A {item} may cross gaps of up to {}.", terms.length(self.max_gap));
            add(
                "max_gap",
                Setting::Count(self.max_gap),
                if self.max_gap > 0 { &sentence } else { "" },
            );
        }
        if self.circles.all {
            add("circular", Setting::Flag(true), " Every record is a circle.");
        } else if self.circles.any() {
            let names = Setting::Texts(self.circles.named.clone());
            add("circular", names, " The records named by --circular are circles.");
        }
        let mask = settings.alphabet.mask_lowercase;
        add("mask_lowercase", Setting::Flag(mask), when(mask, " Lower-case bases count as gaps."));
        let loci = Setting::Texts(settings.loci.iter().map(ToString::to_string).collect());
        let parts = match measures_background {
            true => {
                " Only the parts that were asked for were scanned, so the background is theirs; \
                 each counts as a record here."
            }
            false => {
                " Only the parts that were asked for were scanned; each counts as a record here."
            }
        };
        add("loci", loci, when(self.is_partial(), parts));
        let listed = settings.within.as_ref().or(settings.measured.as_ref());
        if let Some(intervals) = listed {
            let is_annotation = matches!(intervals.source(), IntervalSource::Gff(_));
            add(
                if is_annotation { "gff" } else { "bed" },
                Setting::Text(intervals.file().into()),
                "",
            );
        }
        if let Some(bed) = &settings.exclude {
            add("exclude", Setting::Text(bed.file().into()), " Excluded bases count as gaps.");
        }
        // `--one-based` and `--clip` apply both to the file of intervals to scan or measure and to
        // the `--exclude` file, so they can be read from either.
        if let Some(intervals) = listed.or(settings.exclude.as_ref()) {
            interval_file_settings(intervals.source())
                .into_iter()
                .for_each(|(key, it)| add(key, it, ""));
        }
        if settings.ignore_missing {
            add("ignore_missing", Setting::Flag(true), "");
        }
        description
    }
}

/// The options with which a file of intervals was read, leaving out those that have their defaults.
fn interval_file_settings(source: &IntervalSource) -> Vec<(&'static str, Setting)> {
    let flag = |key, is_set: bool| is_set.then_some((key, Setting::Flag(true)));
    let own = match source {
        IntervalSource::Values => [None, None],
        IntervalSource::Bed(bed) => [flag("one_based", bed.one_based), flag("split", bed.split)],
        IntervalSource::Gff(gff) => {
            let group_by = match &gff.group_by {
                GroupBy::Gene => None,
                GroupBy::Attribute(key) => Some(key.as_str()),
                GroupBy::Line => Some("line"),
            };
            [
                (!gff.features.is_empty())
                    .then(|| ("feature", Setting::Texts(gff.features.clone()))),
                group_by.map(|name| ("group_by", Setting::Text(name.into()))),
            ]
        }
    };
    own.into_iter().chain([flag("clip", source.clips_to_record())]).flatten().collect()
}

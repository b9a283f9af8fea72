//! Whether the settings of a scan go together, and what they add to its description.

use super::{Description, Scan, Setting, Terms};
use crate::{input::InputFormat, sequence::Letters};

impl Scan {
    pub(crate) fn terms(&self) -> Terms {
        Terms::new(self.settings.format)
    }

    fn is_partial(&self) -> bool {
        !self.settings.loci.is_empty() || self.settings.within.is_some()
    }

    pub(crate) fn check(&self) -> Result<(), &'static str> {
        let (command, is_circular) = (&self.search.0, self.circles.any());
        Err(if is_circular && self.is_partial() {
            "a part of a record is no circle; scan either circles or parts"
        } else if is_circular && !command.describe(self.terms()).bridges {
            "only longest, regions, cores and densest can search circles"
        } else if is_circular && command.unpruned().is_some() {
            "the paper's algorithms search lines; for circles use auto"
        } else if command.intervals().is_some() && self.is_partial() {
            "intervals are measured on whole records; give either --bed or --region"
        } else if command.letters() == Letters::TellCFromG && !self.terms().is_dna {
            "islands and every metric but gc tell C from G, which a bitstream does not; give sequence"
        } else {
            return Ok(());
        })
    }

    /// Settings that a release's summary lacked are listed only when they are in use.
    pub(crate) fn describe(&self) -> Description {
        let (terms, settings) = (self.terms(), &self.settings);
        let mut description = self.search.0.describe(terms);
        description.has_circles = self.circles.any();
        let bridges = description.bridges;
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
        if bridges {
            let sentence =
                format!(" A region may cross gaps of up to {}.", terms.length(self.max_gap));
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
        let parts =
            " Only the parts that were asked for were scanned; each counts as a record here.";
        add("loci", loci, when(self.is_partial(), parts));
        if let Some(bed) = settings.within.as_ref().or(self.search.0.intervals()) {
            add("bed", Setting::Text(bed.file().into()), "");
        }
        if let Some(bed) = &settings.exclude {
            add("exclude", Setting::Text(bed.file().into()), " Excluded bases count as gaps.");
        }
        if settings.ignore_missing {
            add("ignore_missing", Setting::Flag(true), "");
        }
        description
    }
}

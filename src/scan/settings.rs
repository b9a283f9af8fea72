//! Checks that the settings of a scan can be combined, and adds them to its command's description.

use super::{Description, Scan, Setting, Vocabulary};
use crate::{
    input::{Advice, GeneSettings, GeneSource, Message, ScanError},
    sequence::LetterRules,
};

impl Scan {
    pub(crate) fn vocabulary(&self) -> Vocabulary {
        Vocabulary::new(self.settings.format)
    }

    fn is_partial(&self) -> bool {
        !self.settings.loci.is_empty() || self.settings.within.is_some()
    }

    pub(crate) fn check_settings(&self) -> Result<(), ScanError> {
        let is_circular = self.settings.circles.any();
        let refuses_circles = self.describe_command().refuses_circles.filter(|_| is_circular);
        let tells_c_from_g = self.settings.alphabet.letters == LetterRules::DistinguishCFromG;
        let message: Message = if is_circular && self.is_partial() {
            "a part of a record is no circle; scan either circles or parts".into()
        } else if let Some(reason) = refuses_circles {
            reason.into()
        } else if self.settings.measured.is_some() && self.is_partial() {
            Message::new("intervals are measured on whole records", Advice::IntervalsOrLoci)
        } else if tells_c_from_g && !self.vocabulary().is_dna {
            "islands and every metric but gc tell C from G, which a bitstream does not; give sequence".into()
        } else if self.settings.alphabet.keeps_letters && !self.vocabulary().is_dna {
            "a bitstream has no letters to give as sequence".into()
        } else if self.settings.needs_own_genes() && !self.vocabulary().is_dna {
            Message::new("a bitstream holds no genes", Advice::GiveAnnotation)
        } else {
            return Ok(());
        };
        Err(ScanError::new(message))
    }

    pub(crate) fn describe_command(&self) -> Description {
        self.search.command.describe(self.vocabulary())
    }

    /// Adds the settings of the scan to `description`. The input format, the masking and the loci
    /// are always added, so that every summary lists them, and the others only when they are used.
    pub(crate) fn add_settings(&self, mut description: Description) -> Description {
        let terms = self.vocabulary();
        let settings = &self.settings;

        description.has_circles = self.settings.circles.any();
        description.is_partial = self.is_partial();
        description.lists_genes = settings.genes.is_some();
        let measures_background = description.measures_background;
        let crosses_gaps = description.crosses_gaps;
        let row_noun = description.row_noun;
        let mut add = |key, setting, sentence: &str| {
            description.settings.push((key, setting));
            description.sentence += sentence;
        };
        let when = |holds: bool, sentence: &'static str| if holds { sentence } else { "" };

        add("input_format", Setting::Text(settings.format.name().into()), "");
        if crosses_gaps {
            let sentence =
                format!(" A {row_noun} may cross gaps of up to {}.", terms.length(self.max_gap));
            add(
                "max_gap",
                Setting::Count(self.max_gap),
                if self.max_gap > 0 { &sentence } else { "" },
            );
        }
        if self.settings.circles.all {
            add("circular", Setting::Flag(true), " Every record is a circle.");
        } else if self.settings.circles.any() {
            let names = Setting::Texts(self.settings.circles.named.clone());
            add("circular", names, " The records named by --circular are circles.");
        }
        if let Some(GeneSettings { source, .. }) = &settings.genes {
            add("genes", Setting::Flag(true), "");
            if let GeneSource::Separate(annotation) = source {
                add("annotation", Setting::Text(annotation.file().into()), "");
            }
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
        description
    }
}

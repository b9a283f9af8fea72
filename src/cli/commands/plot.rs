//! The arguments of `plot`.

use std::path::PathBuf;

use super::{domains::DomainRules, *};
use crate::{
    GeneOptions, Locus, Scan, Search,
    cli::usage,
    input::ReadSettings,
    output::{FigureLayout, FigurePlan, OutputTarget, PictureFormat, TrackKind, extension_of},
    scan::DEFAULT_MAX_GAP,
};

const EXAMPLES: &str = "\
Examples:
  gcsweep plot genome.gbk -o map.pdf
  gcsweep plot genome.gbk --region NC_000913.2:140k-165k --title 'The yad operon' -o locus.png
  gcsweep plot genome.fa.gz --annotation genes.gtf --show targets.bed -o map.svg
  gcsweep plot --per-file *.fa.gz -o compared.pdf";

/// A circular map or a linear figure of genes, domains, GC and skew, as SVG, PNG or PDF
#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("per_file", |arg| arg.help("Give each file its own background and its own line")))]
pub struct Plot {
    #[command(flatten)]
    inputs: InputFiles,
    /// Write to this .svg, .png or .pdf file [default: SVG on standard output]
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// A circle has the records as arcs, and lines have one each [default: circular if one whole
    /// record of under 20 Mb is half of what is drawn]
    #[arg(long, value_enum)]
    layout: Option<FigureLayout>,
    /// Draw only this record or part, written as chr or chr:start-end and counted from 1. The
    /// domains stay those of the whole input. Repeat the option for more parts
    #[arg(long, value_name = "LOCUS", value_parser = Locus::parse_or_take_as_name)]
    region: Vec<Locus>,
    /// The tracks, from the top or the outside [default: genes,domains,gc, and on a circle skew]
    #[arg(long, value_name = "LIST", value_enum, value_delimiter = ',')]
    tracks: Option<Vec<TrackKind>>,
    /// Draw the genes of this GTF, GFF3, GenBank or EMBL file [default: the input's own, if any]
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    annotation: Option<PathBuf>,
    /// Add a track with the intervals of this BED file. Repeat the option for more tracks
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    show: Vec<PathBuf>,
    /// The length of the windows of GC and skew: 5000, 5k or 1.5M [default: to suit the width]
    #[arg(long, value_name = "N", value_parser = length::parse_positive)]
    window: Option<u64>,
    /// The title, or '' for none [default: the files' names]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// The width in millimetres, from 50 to 1000. Text keeps its size at any width
    #[arg(long, value_name = "MM", default_value = "180", value_parser = parse_width, allow_negative_numbers = true)]
    width: f64,
    /// The pixels in an inch of a PNG, from 30 to 2400
    #[arg(long, value_name = "N", default_value = "300", value_parser = clap::value_parser!(u32).range(30..=2400), allow_negative_numbers = true)]
    dpi: u32,
    #[command(flatten, next_help_heading = "Domains")]
    rules: DomainRules,
    /// Treat soft-masked (lower-case) bases as ambiguous
    #[arg(long, help_heading = "Input")]
    mask_lowercase: bool,
    /// The starts in --show count from 1, as in tables from MACS, BioMart and R
    #[arg(long, help_heading = "Input", requires = "show")]
    one_based: bool,
    /// Cut intervals and genes that run past an end of their record, instead of failing
    #[arg(long, help_heading = "Input")]
    clip: bool,
    #[command(flatten)]
    running: RunOptions,
}

fn parse_width(text: &str) -> Result<f64, &'static str> {
    let width = text.strip_suffix("mm").unwrap_or(text).trim().parse().ok();
    let width = width.filter(|width| (50.0..=1000.0).contains(width));
    width.ok_or("the width is a number of millimetres from 50 to 1000, such as 85 or 180")
}

impl Plot {
    pub fn into_request(self) -> Result<Request, clap::Error> {
        let figure = self.figure().map_err(usage::error)?;
        let search = Search::domains(self.rules.options()).map_err(usage::error)?;
        let Self { inputs, annotation, show, mask_lowercase, one_based, clip, running, .. } = self;
        let mut scan = Scan::new(search.clone());
        if figure.may_draw(TrackKind::Genes) && annotation.is_none() {
            scan = scan.genes(GeneOptions { annotation: None, clip }).allow_no_genes();
        }
        if figure.may_draw(TrackKind::Skew) {
            scan = scan.count_guanine();
        }
        let clip = clip && (annotation.is_some() || !show.is_empty());
        let common = CommonOptions {
            inputs,
            reading: InputOptions {
                mask_lowercase,
                one_based,
                clip,
                shown: show,
                ..Default::default()
            },
            writing: OutputOptions { file_column: self.rules.per_file, ..Default::default() },
            contents: ContentOptions { annotation, ..Default::default() },
            running,
            ..Default::default()
        };
        Ok(Request {
            make_scan: Box::new(move |_| Ok(scan.clone())),
            gaps: GapOptions { max_gap: DEFAULT_MAX_GAP, circular: Vec::new() },
            figure: Some(figure),
            ..Request::of(search, common)
        })
    }

    fn figure(&self) -> Result<FigurePlan, String> {
        if self.rules.per_file && self.layout == Some(FigureLayout::Circular) {
            return Err("--per-file draws a line for each file; for a circle, plot one file".into());
        }
        let tracks = self.tracks.as_deref().unwrap_or_default();
        if (1..tracks.len()).any(|index| tracks[..index].contains(&tracks[index])) {
            return Err("--tracks names a track twice".into());
        }
        let target = self.output.as_deref().map_or(OutputTarget::Stdout, OutputTarget::new);
        let figure = FigurePlan {
            format: self.format(&target)?,
            target,
            layout: self.layout.or(self.rules.per_file.then_some(FigureLayout::Linear)),
            tracks: self.tracks.clone(),
            regions: ReadSettings { loci: self.region.clone(), ..ReadSettings::default() },
            shown: Vec::new(),
            window: self.window,
            title: self.title.clone(),
            width: self.width,
        };
        if self.annotation.is_some() && !figure.may_draw(TrackKind::Genes) {
            return Err("--annotation is for the track of genes; add genes to --tracks".into());
        }
        Ok(figure)
    }

    fn format(&self, target: &OutputTarget) -> Result<PictureFormat, String> {
        let (extension, is_compressed) =
            self.output.as_deref().map(extension_of).unwrap_or_default();
        match &*extension {
            _ if target.is_terminal() => {
                Err("a figure cannot be shown in a terminal; name a file, as in -o map.png".into())
            }
            _ if is_compressed => Err("a figure is not compressed; leave out the .gz".into()),
            "svg" => Ok(PictureFormat::Svg),
            "png" => Ok(PictureFormat::Png { dpi: self.dpi }),
            "pdf" => Ok(PictureFormat::Pdf),
            "" if target.file().is_none() => Ok(PictureFormat::Svg),
            _ => Err(format!(
                "a figure cannot be written as {target}; use a name that ends in .svg, .png or .pdf"
            )),
        }
    }
}

//! A program that uses every public item that release 0.3.0 added to the library.

use std::{
    error::Error,
    fmt::{Debug, Display},
    hash::Hash,
    io,
    ops::{Range, RangeFrom},
    panic::{RefUnwindSafe, UnwindSafe},
};

use gcsweep::{
    Background, BedOptions, Bits, DnaError, DomainClass, DomainOptions, ErrorKind, GffOptions,
    GroupBy, Input, Intervals, Locus, LocusError, Ratio, Record, Region, Scan, ScanError, Search,
    SearchError,
};

use crate::common::{in_memory, test_data};

type Read = Result<Intervals, ScanError>;
type Values<Text> = Vec<(Text, Range<u64>, Text)>;

implement!(DomainClass, ErrorKind: Copy + Eq + Hash);
implement!(DomainClass: Display);
implement!(DnaError: Copy + Eq + Error + 'static);
implement!(Background: Copy + PartialEq);
implement!(BedOptions: Copy + Default);
implement!(DomainOptions: Default + PartialEq);
implement!(GffOptions: Default);
implement!(GroupBy: Default + Eq);
implement!(
    Background, BedOptions, DnaError, DomainClass, DomainOptions, ErrorKind, GffOptions, GroupBy:
    Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe
);

const _: fn(DomainOptions) -> Result<Search, SearchError> = Search::domains;
const _: fn(&Record<'static>) -> Option<Background> = Record::background;
const _: [fn(&Background) -> f64; 2] = [Background::gc_fraction, Background::noise];

const _: fn(&Region) -> u64 = Region::len;
const _: fn(&Region) -> bool = Region::is_empty;
const _: [fn(&Region) -> Option<f64>; 2] = [Region::gc_fraction, Region::z_score];
const _: fn(&Region) -> Option<DomainClass> = Region::domain_class;

const _: fn(Values<&'static str>) -> Read = Intervals::new;
const _: fn(Values<String>) -> Read = Intervals::new;
const _: fn(Input, BedOptions) -> Read = Intervals::read_bed;
const _: fn(Input, &GffOptions) -> Read = Intervals::read_gff;
const _: for<'a> fn(&'a Intervals, usize) -> &'a str = Intervals::chrom;
const _: fn(&Intervals, usize) -> Range<u64> = Intervals::range;
const _: for<'a> fn(&'a Intervals, usize) -> &'a [Range<u64>] = Intervals::blocks;

const _: fn(&str, Range<u64>) -> Result<Locus, LocusError> = Locus::new;
const _: fn(&str, RangeFrom<u64>) -> Result<Locus, LocusError> = Locus::new;
const _: for<'a> fn(&'a Locus) -> &'a str = Locus::name;
const _: fn(&Locus) -> u64 = Locus::start;
const _: fn(&Locus) -> Option<u64> = Locus::end;

const _: fn(&[u8]) -> Result<Bits, DnaError> = Bits::from_dna;
const _: fn(&ScanError) -> ErrorKind = ScanError::kind;

/// The public fields keep their names and types.
const _: fn(DomainOptions) -> (f64, Ratio, Option<Ratio>) =
    |it| (it.penalty, it.contrast, it.background);
const _: fn(DomainOptions) -> (u64, Vec<DomainClass>, u64) =
    |it| (it.resolution, it.classes, it.min_length);
const _: fn(BedOptions) -> [bool; 3] = |it| [it.one_based, it.split, it.clip];
const _: fn(GffOptions) -> (Vec<String>, GroupBy, bool) = |it| (it.features, it.group_by, it.clip);
const _: fn(DnaError) -> (usize, u8) = |it| (it.index, it.byte);

/// The background and the domains of phage lambda.
fn domains(options: DomainOptions) -> (Background, Vec<Region>) {
    let mut found = None;
    let scan = Scan::new(Search::domains(options).unwrap());
    scan.run([Input::path(test_data("lambda.fa.gz"))], |record| {
        found = Some((record.background().unwrap(), record.regions().collect()));
        Ok::<_, ScanError>(())
    })
    .unwrap();
    found.unwrap()
}

#[test]
fn domains_are_what_they_were() {
    let mut options = DomainOptions::default();
    assert_eq!((options.penalty, options.resolution, options.min_length), (25.0, 100, 1));
    assert_eq!((options.contrast, options.background), (Ratio::new(1, 20).unwrap(), None));
    let (background, rows) = domains(options.clone());
    assert_eq!(format!("{} {:.3}", background.gc_fraction(), background.noise()), "0.502 0.802");
    let describe = |row: &Region| {
        let class = row.domain_class().unwrap();
        format!(
            "{} {class} {:.3} {:.2}",
            row.len(),
            row.gc_fraction().unwrap(),
            row.z_score().unwrap()
        )
    };
    let expected =
        ["22500 rich 0.566 10.68", "5400 poor 0.362 -11.52", "20602 typical 0.461 -6.55"];
    assert_eq!(rows.iter().map(describe).collect::<Vec<_>>(), expected);
    let classes = [DomainClass::Rich, DomainClass::Poor, DomainClass::Typical];
    assert!(rows.iter().map(Region::domain_class).eq(classes.map(Some)));

    options.classes = vec![DomainClass::Poor];
    assert_eq!(domains(options.clone()).1, rows[1..2]);
    options.penalty = 0.0;
    assert!(Search::domains(options).is_err());
}

#[test]
fn intervals_come_from_values_tables_and_annotations() {
    let values = Intervals::new([("a", 2..6, "first")]).unwrap();
    assert_eq!((values.chrom(0), values.range(0), values.name(0)), ("a", 2..6, "first"));

    let mut bed = BedOptions::default();
    assert_eq!([bed.one_based, bed.split, bed.clip], [false; 3]);
    bed.split = true;
    let line = b"a\t0\t9\tx\t0\t+\t0\t9\t0\t2\t2,3,\t0,6,\n";
    assert_eq!(Intervals::read_bed(in_memory(line), bed).unwrap().blocks(0), [0..2, 6..9]);

    let gtf = b"a\t.\texon\t1\t2\t.\t+\t.\tgene_id \"g\"; transcript_id \"t\";\n\
                a\t.\texon\t7\t9\t.\t+\t.\tgene_id \"g\"; transcript_id \"t\";\n";
    assert_eq!(GroupBy::default(), GroupBy::Gene);
    for (group_by, expected) in [
        (GroupBy::Gene, (1, "g", 0..9)),
        (GroupBy::Attribute("transcript_id".into()), (1, "t", 0..9)),
        (GroupBy::Line, (2, "g", 0..2)),
    ] {
        let mut options = GffOptions::default();
        options.group_by = group_by;
        let genes = Intervals::read_gff(in_memory(gtf), &options).unwrap();
        assert_eq!((genes.len(), genes.name(0), genes.range(0)), expected);
    }
}

#[test]
fn loci_and_dna_are_made_from_values() {
    let locus = Locus::new("a", 2..8).unwrap();
    assert_eq!((locus.name(), locus.start(), locus.end()), ("a", 2, Some(8)));
    assert_eq!(Locus::new("a", 2..).unwrap().end(), None);
    assert_eq!(Bits::from_dna(b"AgCT"), Ok([false, true, true, false].into_iter().collect()));
    assert_eq!(Bits::from_dna(b"ACNT").map_err(|error| (error.index, error.byte)), Err((2, b'N')));
}

#[test]
fn errors_have_their_kinds() {
    let measure = Scan::new(Search::measure());
    let fail = |scan: &Scan, input| scan.run([input], |_| Ok::<_, ScanError>(())).unwrap_err();
    let missing = fail(&measure, Input::path("no-such.fa"));
    assert!(missing.source().unwrap().is::<io::Error>());
    let elsewhere = measure.clone().only(Locus::new("b", ..).unwrap());
    let errors =
        [missing, fail(&measure, in_memory(b"@r\nAC\n")), fail(&elsewhere, in_memory(b">a\nA"))];
    let expected = [ErrorKind::NotFound, ErrorKind::InvalidData, ErrorKind::InvalidSettings];
    assert_eq!(errors.each_ref().map(ScanError::kind), expected);
    assert_ne!(ErrorKind::Io, ErrorKind::OutOfResources);
}

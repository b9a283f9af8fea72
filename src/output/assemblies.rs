//! The totals of each assembly, for a run in which each file or each record is one.

use super::{
    RunInfo,
    statistics::BaseTotals,
    totals::{ClassTotal, ClassTotals, add_to_classes},
};
use crate::{
    scan::{AssemblyUnit, Background, RecordSection},
    sequence::{DomainClass, Region},
};

#[derive(Clone, Default)]
pub struct AssemblyTotals {
    pub input: usize,
    /// Set if the assembly is one record.
    pub record: Option<Box<str>>,
    pub bases: BaseTotals,
    /// `None` if it has no counted base.
    pub background: Option<Background>,
    pub classes: ClassTotals,
}

impl AssemblyTotals {
    pub fn class(&self, class: DomainClass) -> ClassTotal {
        self.classes[class as usize]
    }
}

/// In input order. If each file is an assembly, that includes the files with no record.
pub struct AssemblyList {
    unit: AssemblyUnit,
    pub all: Vec<AssemblyTotals>,
}

impl AssemblyList {
    /// Returns `None` if the run is of one assembly.
    pub fn new(run: &RunInfo) -> Option<Self> {
        let unit = run.description.assembly_unit;
        let of_file = |input| AssemblyTotals { input, ..AssemblyTotals::default() };
        let files = if unit == AssemblyUnit::EachInput { run.inputs.len() } else { 0 };
        let all = (0..files).map(of_file).collect();
        run.description.has_several_assemblies().then_some(Self { unit, all })
    }

    /// Sections must come in input order. `bases` are those of the section's record.
    pub fn add_section(&mut self, section: &RecordSection, rows: &[Region], bases: BaseTotals) {
        let mut index = section.input;
        if self.unit != AssemblyUnit::EachInput {
            if section.is_first && section.begins_assembly {
                let record = Some(section.name.into());
                self.all.push(AssemblyTotals { input: index, record, ..AssemblyTotals::default() });
            }
            index = self.all.len() - 1;
        }
        let assembly = &mut self.all[index];
        if section.is_first {
            assembly.bases.add(bases);
        }
        assembly.background = section.background.copied();
        add_to_classes(&mut assembly.classes, rows);
    }
}

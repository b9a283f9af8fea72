//! Stores letters 64 at a time, each block in a slot of 16 bytes and a form of one.
//!
//! Bits 1 and 2 of a letter tell A, C, T and G apart. Byte `i` of a slot holds those bits of the
//! letters `i`, `i + 16`, `i + 32` and `i + 48`, so that packing takes only a few shifts.

use crate::density::with_cpu_features;

pub(super) const BLOCK_LEN: usize = 64;
const SLOT_LEN: usize = 16;
const LOWER_CASE_BIT: u8 = 0x20;

type Block = [u8; BLOCK_LEN];

#[derive(Clone, Copy, PartialEq)]
enum Form {
    UpperCase,
    LowerCase,
    /// One letter throughout, as in a gap. The slot holds that letter.
    Run,
    /// Any other letters. The slot holds their index in `irregular`.
    Irregular,
}

#[derive(Clone, Default)]
pub(super) struct Blocks {
    forms: Vec<Form>,
    slots: Vec<[u8; SLOT_LEN]>,
    irregular: Vec<Block>,
}

impl Blocks {
    pub fn len(&self) -> usize {
        self.forms.len()
    }

    pub fn size(&self) -> usize {
        self.len() * (SLOT_LEN + 1) + self.irregular.len() * BLOCK_LEN
    }

    pub fn reserve_total(&mut self, blocks: usize) {
        self.forms.reserve(blocks.saturating_sub(self.len()));
        self.slots.reserve(blocks.saturating_sub(self.len()));
    }

    pub fn extend(&mut self, blocks: &[Block]) {
        with_cpu_features(
            #[inline(always)]
            || self.push_each(blocks),
        );
    }

    #[inline(always)]
    fn push_each(&mut self, blocks: &[Block]) {
        for block in blocks {
            let case = block[0] & LOWER_CASE_BIT;
            let (form, slot) = if is_regular(block, case) {
                (if case == 0 { Form::UpperCase } else { Form::LowerCase }, pack(block))
            } else if *block == [block[0]; BLOCK_LEN] {
                (Form::Run, [block[0]; SLOT_LEN])
            } else {
                self.irregular.push(*block);
                (Form::Irregular, (self.irregular.len() as u128 - 1).to_le_bytes())
            };
            self.forms.push(form);
            self.slots.push(slot);
        }
    }

    pub fn get(&self, index: usize) -> Block {
        let slot = self.slots[index];
        match self.forms[index] {
            Form::UpperCase => unpack(slot, 0),
            Form::LowerCase => unpack(slot, LOWER_CASE_BIT),
            Form::Run => [slot[0]; BLOCK_LEN],
            Form::Irregular => self.irregular[u128::from_le_bytes(slot) as usize],
        }
    }

    pub fn truncate(&mut self, len: usize) {
        let dropped = self.forms.drain(len..).filter(|&form| form == Form::Irregular).count();
        self.irregular.truncate(self.irregular.len() - dropped);
        self.slots.truncate(len);
    }
}

/// The letter whose bits 1 and 2 are those of `bits`. A, C and G have no other bits but those of
/// `A`, and T differs from them in two more.
#[inline(always)]
fn letter_with(bits: u8, case: u8) -> u8 {
    let bits = bits & 0b110;
    (bits | case | b'A') ^ if bits == b'T' & 0b110 { b'E' ^ b'T' } else { 0 }
}

/// Whether `block` has only A, C, G and T in this case.
#[inline(always)]
fn is_regular(block: &Block, case: u8) -> bool {
    block.iter().fold(0, |differences, &letter| differences | letter ^ letter_with(letter, case))
        == 0
}

#[inline(always)]
fn pack(block: &Block) -> [u8; SLOT_LEN] {
    const CODE_BITS: u128 = u128::from_le_bytes([0b11; SLOT_LEN]);
    let quarters = block.as_chunks().0.iter().map(|&quarter| u128::from_le_bytes(quarter));
    quarters.rev().fold(0, |slot, quarter| slot << 2 | quarter >> 1 & CODE_BITS).to_le_bytes()
}

fn unpack(slot: [u8; SLOT_LEN], case: u8) -> Block {
    let slot = u128::from_le_bytes(slot);
    let mut block = [0; BLOCK_LEN];
    for (quarter, shift) in block.as_chunks_mut().0.iter_mut().zip([0, 2, 4, 6]) {
        *quarter = (slot >> shift << 1).to_le_bytes();
    }
    block.iter_mut().for_each(|bits| *bits = letter_with(*bits, case));
    block
}

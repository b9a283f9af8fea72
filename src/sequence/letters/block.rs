//! Stores letters 64 at a time, each block in a slot of 16 bytes and a form of one.
//!
//! Bits 1 and 2 of a letter tell A, C, T and G apart. Byte `i` of a slot holds those bits of the
//! letters `i`, `i + 16`, `i + 32` and `i + 48`, so that the compiler can vectorise the loops.

use std::array;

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
        for block in blocks {
            let case = block[0] & LOWER_CASE_BIT;
            let (slot, is_exact) = pack(block, case);
            let (form, slot) = if is_exact {
                (if case == 0 { Form::UpperCase } else { Form::LowerCase }, slot)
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

/// The slot of `block`, and whether unpacking it in `case` gives the block back.
#[inline(always)]
fn pack(block: &Block, case: u8) -> ([u8; SLOT_LEN], bool) {
    let mut slot = [0; SLOT_LEN];
    let mut differences = [0; SLOT_LEN];
    for (quarter, letters) in block.as_chunks::<SLOT_LEN>().0.iter().enumerate() {
        for (at, &letter) in letters.iter().enumerate() {
            slot[at] |= (letter >> 1 & 3) << (2 * quarter);
            differences[at] |= letter ^ letter_with(letter, case);
        }
    }
    (slot, differences == [0; SLOT_LEN])
}

fn unpack(slot: [u8; SLOT_LEN], case: u8) -> Block {
    array::from_fn(|at| letter_with(slot[at % SLOT_LEN] >> (2 * (at / SLOT_LEN)) << 1, case))
}

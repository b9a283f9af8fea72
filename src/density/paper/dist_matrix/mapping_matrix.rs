//! The paper's mapping matrix: for each distance, the step at which the walk first reached it.
//!
//! Distance (β − α)·c − α·r is the cell in row r and column c, with β − α rows. A one moves right.
//! A zero moves down, and from the last row to the first, α columns to the left.
//!
//! Only the cells where the walk entered or left a row are stored. Between two stored neighbours
//! the cells are all empty, or were all filled by one run of ones, so their values follow from
//! the left one. Stored cells have *horizontal* links to their neighbours; a cell that was left
//! downward has a *vertical* link to where that led, and a *secondary* link to the next such cell
//! in its row. Links are indices into one arena. The current cell is held as a column and the
//! stored cell at or before it, and is stored only when the walk leaves the row.

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Cell {
    /// Each zero can move the walk a million columns, so 32 bits would not do.
    column: i64,
    /// The step that first reached this cell.
    value: u32,
    /// The value of the cell to the right, less one; `NONE` while that cell is empty.
    run: u32,
    previous: u32,
    next: u32,
    vertical: u32,
    secondary: u32,
}

/// Is told of each link that is followed, which is what the bound on time counts.
pub trait Probe {
    fn link(&mut self) {}
}

impl Probe for () {}

#[derive(Default)]
pub struct MappingMatrix<P = ()> {
    cells: Vec<Cell>,
    rows: usize,
    shift: i64,
    row: usize,
    column: i64,
    /// The last stored cell at or before `column` in `row`.
    at: u32,
    steps: u32,
    pub probe: P,
}

impl MappingMatrix {
    /// The most steps that one walk may take.
    pub const MAX_STEPS: usize = 2_000_000_000;
    pub const CELL_BYTES: usize = size_of::<Cell>();
}

impl<P: Probe> MappingMatrix<P> {
    /// Starts a walk at (0, 0), where a one adds `up` and a zero takes away `down`.
    pub fn reset(&mut self, up: usize, down: usize) {
        self.cells.clear();
        // Each row has a sentinel at either end, linked down to those of the next row.
        self.cells.extend((0..2 * up as u32).map(|index| Cell {
            column: if index % 2 == 0 { i64::MIN } else { i64::MAX },
            value: NONE,
            run: NONE,
            previous: index & !1,
            next: index | 1,
            vertical: if index + 2 < 2 * up as u32 { index + 2 } else { index % 2 },
            secondary: index | 1,
        }));
        (self.rows, self.shift) = (up, down as i64);
        (self.row, self.column, self.at, self.steps) = (0, 0, 0, 0);
        self.store_current();
    }

    /// Moves by one bit, and returns the step at which the new cell was first reached.
    #[inline(always)]
    pub fn step(&mut self, one: bool) -> usize {
        if one {
            self.step_right()
        } else {
            self.step_down()
        }
        self.first_visit()
    }

    /// The step at which the current cell was first reached.
    #[inline(always)]
    pub fn first_visit(&self) -> usize {
        let cell = &self.cells[self.at as usize];
        match self.column.abs_diff(cell.column) {
            0 => cell.value as usize,
            offset => cell.run as usize + offset as usize,
        }
    }

    #[inline(always)]
    fn step_right(&mut self) {
        let steps = self.steps;
        let cell = self.cell(self.at);
        // An older run, if there is one, has the smaller value and stays.
        cell.run = cell.run.min(steps);
        let next = cell.next;
        self.steps += 1;
        self.column += 1;
        if self.follow(next).column == self.column {
            self.at = next;
        }
    }

    #[inline(always)]
    fn step_down(&mut self) {
        let from = self.store_current();
        self.steps += 1;
        self.row += 1;
        if self.row == self.rows {
            self.row = 0;
            self.column -= self.shift;
        }
        let vertical = self.cell(from).vertical;
        if vertical == NONE {
            self.link_down(from);
        } else {
            self.follow(vertical);
            self.at = vertical;
        }
    }

    /// Finds or stores the current cell, which was reached from `from` for the first time.
    ///
    /// Both searches go leftward. Each cell they pass was once joined to this column by a run of
    /// ones, whose step here pays for the link; that is the paper's amortised bound.
    #[inline(always)]
    fn link_down(&mut self, from: u32) {
        let mut left = self.cell(from).previous;
        while self.follow(left).vertical == NONE {
            left = self.cell(left).previous;
        }
        let right = self.cell(left).secondary;
        let mut below = self.follow(right).vertical;
        while self.follow(below).column > self.column {
            below = self.cell(below).previous;
        }
        self.at = below;
        let to = self.store_current();

        self.cell(left).secondary = from;
        let cell = self.cell(from);
        (cell.vertical, cell.secondary) = (to, right);
    }

    /// Gives the current cell a record of its own, if it has none.
    #[inline(always)]
    fn store_current(&mut self) -> u32 {
        let (previous, column) = (self.at, self.column);
        let left = *self.cell(previous);
        if left.column != column {
            let value = match left.run {
                NONE => self.steps,
                run => run + (column - left.column) as u32,
            };
            // An older run passes through this cell; a run made just now stops here.
            let run = if value == self.steps { NONE } else { value };
            self.at = self.cells.len() as u32;
            let (next, vertical, secondary) = (left.next, NONE, NONE);
            self.cells.push(Cell { column, value, run, previous, next, vertical, secondary });
            self.cell(previous).next = self.at;
            self.cell(next).previous = self.at;
        }
        self.at
    }

    /// The cell at the end of a link.
    #[inline(always)]
    fn follow(&mut self, link: u32) -> Cell {
        self.probe.link();
        self.cells[link as usize]
    }

    #[inline(always)]
    fn cell(&mut self, index: u32) -> &mut Cell {
        &mut self.cells[index as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_papers_lattice_table() {
        // β − α = 3 and α = 5. Each walk wraps around at least once on its way to the distance.
        let table =
            [(-3, (0, -1)), (0, (0, 0)), (3, (0, 1)), (6, (0, 2)), (1, (1, 2)), (-4, (2, 2))];
        for (distance, coordinates) in table {
            let zeros = (3..).find(|zeros| (distance + 5 * zeros) % 3 == 0).unwrap();
            let mut matrix = <MappingMatrix>::default();
            matrix.reset(3, 5);
            (0..zeros).for_each(|_| _ = matrix.step(false));
            (0..(distance + 5 * zeros) / 3).for_each(|_| _ = matrix.step(true));
            assert_eq!((matrix.row, matrix.column), coordinates, "distance {distance}");
        }
    }

    #[test]
    fn a_run_of_ones_is_stored_as_its_two_ends() {
        let mut matrix = <MappingMatrix>::default();
        matrix.reset(3, 5);
        (0..1000).for_each(|_| _ = matrix.step(true));
        matrix.step(false);
        let stored: Vec<_> = matrix.cells[6..].iter().map(|c| (c.column, c.value, c.run)).collect();
        assert_eq!(stored, [(0, 0, 0), (1000, 1000, NONE), (1000, 1001, NONE)]);
    }
}

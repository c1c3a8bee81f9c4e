//! The 9×9 search, on all digits at once.
//!
//! A lane holds where one digit can go in one band: three rows of nine bits. Three lanes and an
//! empty one make a digit, and five vectors make the board. Each round applies every rule to the
//! whole board without a branch.
//!
//! In a band, a digit takes one box in each row and one row in each box, so its three mini-rows
//! form a permutation; a mini-row that is in none is cleared. The same holds for mini-columns in a
//! stack. Between them these two rules find all hidden singles and locked candidates.

use super::branching::{Board, Guess, always_of_two, most_peers};
use super::count::{Count, Query};
use super::lanes::{Lanes, Portable};
use crate::puzzle::Grid;
use crate::solvers::{Limits, wide};

const BAND: u32 = 0o777_777_777;
const ROW_STARTS: u32 = 0o001_001_001;
const ROW_ENDS: u32 = 0o400_400_400;
const MINI_ROW_STARTS: u32 = 0o111_111_111;

pub fn search(query: Query, limits: &Limits) -> Count {
    #[cfg(target_arch = "x86_64")]
    if wide::is_available() {
        return wide::with_ternary_logic(
            #[inline(always)]
            || search_with::<super::lanes::Avx2>(query, limits),
        );
    }
    search_with::<Portable>(query, limits)
}

#[inline(always)]
pub fn search_with<L: Lanes>(query: Query, limits: &Limits) -> Count {
    let mut count = Count::default();
    let mut board: Board<L> = load(query);
    let mut untried = Vec::with_capacity(6);
    loop {
        if settle(&mut board) {
            if let Some(cell) =
                if query.is_free { always_of_two(&board) } else { most_peers(&board) }
            {
                count.stopped = limits.check_sparingly(count.guesses);
                if count.stopped.is_some() {
                    return count;
                }
                count.guesses += 1;
                untried.push(guess(&mut board, cell));
                continue;
            }
            count.solutions += 1;
            if count.first.is_none() && query.forbidden.is_none() && !query.is_free {
                count.first = Some(read(&board));
            }
        }
        match untried.pop() {
            Some(next) if count.solutions < query.wanted => board = next,
            _ => return count,
        }
    }
}

#[inline(always)]
fn load<L: Lanes>(query: Query) -> Board<L> {
    // Entry 0 gathers the blanks, and the last is the empty half of the fifth vector.
    let mut places = [[0u32; 4]; 11];
    for (band, cells) in query.givens.chunks_exact(27).enumerate().take(3) {
        let mut blanks = 0;
        for (bit, &digit) in cells.iter().enumerate() {
            blanks |= u32::from(digit == 0) << bit;
            places[usize::from(digit)][band] |= 1 << bit;
        }
        places[1..10].iter_mut().for_each(|digit| digit[band] |= blanks);
    }
    if let Some((cell, digit)) = query.forbidden {
        places[usize::from(digit)][cell / 27] &= !(1 << (cell % 27));
    }
    let mut board = [L::splat(0); 5];
    for (vector, lanes) in board.iter_mut().zip(places[1..].as_flattened().as_chunks().0) {
        *vector = L::load(*lanes);
    }
    board
}

#[inline(always)]
fn read<L: Lanes>(board: &Board<L>) -> Grid {
    let mut grid = vec![0; 81];
    for (index, vector) in board.iter().enumerate() {
        for (lane, mut cells) in vector.store().into_iter().enumerate() {
            while cells != 0 {
                grid[lane % 4 * 27 + cells.trailing_zeros() as usize] =
                    (2 * index + lane / 4 + 1) as u8;
                cells &= cells - 1;
            }
        }
    }
    grid.into()
}

/// The lanes of vector `index` that stand for a band.
#[inline(always)]
fn bands<L: Lanes>(index: usize) -> L {
    let second = if index < 4 { BAND } else { 0 };
    L::load([BAND, BAND, BAND, 0, second, second, second, 0])
}

/// Calls `step` for each of the board's vectors. The compiler would keep a loop, and with it the
/// board in memory.
#[inline(always)]
fn unrolled(mut step: impl FnMut(usize)) {
    step(0);
    step(1);
    step(2);
    step(3);
    step(4);
}

/// Applies the rules until nothing changes. False on a contradiction.
#[inline(always)]
fn settle<L: Lanes>(board: &mut Board<L>) -> bool {
    loop {
        let zero = L::splat(0);
        let (mut faults, mut changes) = (zero, zero);
        let (mut once, mut twice) = (zero, zero);
        for vector in board.iter() {
            twice = twice.or(once.and(*vector));
            once = once.or(*vector);
        }
        twice = twice.or(twice.swap_halves()).or(once.and(once.swap_halves()));
        faults = faults.or(bands::<L>(0).without(once.or(once.swap_halves())));

        let (mut taken, mut placed) = (zero, [zero; 5]);
        unrolled(
            #[inline(always)]
            |index| {
                let vector = &mut board[index];
                // A cell with one candidate clears the rest of its row, and a row has only one such.
                let naked = vector.without(twice);
                let rows = occupied_rows(naked);
                faults = faults.or(naked.and(naked.sub(rows.shr::<8>())));
                let places = vector.without(whole_rows(rows)).or(naked);
                let places = permute_mini_columns(permute_mini_rows(places));
                faults = faults.or(places.zero_lanes().and(bands(index)));
                changes = changes.or(places.xor(*vector));
                // A place alone in its row is the digit's.
                let crowded = occupied_rows(places.and(places.sub(L::splat(ROW_STARTS))));
                placed[index] = places.without(whole_rows(crowded));
                faults = faults.or(taken.and(placed[index]));
                taken = taken.or(placed[index]);
                *vector = places;
            },
        );
        if !faults.or(taken.and(taken.swap_halves())).is_zero() {
            return false;
        }
        taken = taken.or(taken.swap_halves());
        if changes.or(taken.and(twice)).is_zero() {
            return true;
        }
        for (vector, placed) in board.iter_mut().zip(placed) {
            *vector = vector.without(taken).or(placed);
        }
    }
}

/// The last bit of each row that has any bit set.
#[inline(always)]
fn occupied_rows<L: Lanes>(cells: L) -> L {
    let low = L::splat(BAND ^ ROW_ENDS);
    cells.and(low).add(low).or(cells).and(L::splat(ROW_ENDS))
}

/// Fills the rows whose last bit is set.
#[inline(always)]
fn whole_rows<L: Lanes>(ends: L) -> L {
    ends.add(ends).sub(ends.shr::<8>())
}

#[inline(always)]
fn next_row<L: Lanes>(cells: L) -> L {
    cells.shr::<9>().or(cells.shl::<18>())
}

#[inline(always)]
fn permute_mini_rows<L: Lanes>(places: L) -> L {
    let open = places.or(places.shr::<1>()).or(places.shr::<2>());
    let from = |shifted: L, mask: u32| shifted.and(L::splat(mask));
    let next_box = from(open.shr::<3>(), 0o011_011_011).or(from(open.shl::<6>(), 0o100_100_100));
    let last_box = from(open.shr::<6>(), 0o001_001_001).or(from(open.shl::<3>(), 0o110_110_110));
    let others = next_box.and(next_row(last_box)).or(last_box.and(next_row(next_box)));
    let viable = next_row(others).and(L::splat(MINI_ROW_STARTS));
    places.and(viable.shl::<3>().sub(viable))
}

#[inline(always)]
fn permute_mini_columns<L: Lanes>(places: L) -> L {
    let open = places.or(places.shr::<9>()).or(places.shr::<18>());
    let from = |shifted: L, mask: u32| shifted.and(L::splat(mask));
    let next = from(open.shr::<1>(), 0o333).or(from(open.shl::<2>(), 0o444));
    let last = from(open.shr::<2>(), 0o111).or(from(open.shl::<1>(), 0o666));
    let viable = next.and(last.next_lane()).or(last.and(next.next_lane())).next_lane();
    places.and(viable.or(viable.shl::<9>()).or(viable.shl::<18>()))
}

/// Gives the cell the digit, and returns the board on which it has the others.
#[inline(always)]
fn guess<L: Lanes>(board: &mut Board<L>, (cell, digit): Guess) -> Board<L> {
    let (band, bit) = (cell / 27, cell % 27);
    let in_band = L::load([0, 1, 2, 3, 0, 1, 2, 3]).xor(L::splat(band as u32)).zero_lanes();
    let cell = in_band.and(L::splat(1 << bit));
    let mut others = *board;
    for index in 0..5 {
        let digits = L::load([0, 0, 0, 0, 1, 1, 1, 1]).add(L::splat(2 * index as u32));
        let chosen = cell.and(digits.xor(L::splat(digit as u32)).zero_lanes());
        others[index] = others[index].without(chosen);
        board[index] = board[index].without(cell).or(chosen);
    }
    others
}

// Solves the puzzles of a `layout,puzzle` table of bridges with Debian's libminisat: a new solver
// for each, given the clauses that `dokulab encode` prints. Prints the total of conflicts.
//
// Usage: minisat_in_process linked|unlinked < puzzles.csv

#include <cstdio>
#include <iostream>
#include <string>

#include <minisat/core/Solver.h>

using Minisat::Lit;

static Lit holds(int cell, int digit) { return Minisat::mkLit(9 * cell + digit); }

// Cell `place` of a grid's unit: its rows come first, then its columns, then its boxes.
static int member(int unit, int place) {
    int index = unit % 9;
    if (unit < 9) return 9 * index + place;
    if (unit < 18) return 9 * place + index;
    return 9 * (index / 3 * 3 + place / 3) + index % 3 * 3 + place % 3;
}

static void add_rules(Minisat::Solver &solver, int m, int n) {
    for (int row = 0; row < m; row++)
        for (int column = 0; column < n; column++)
            for (int digit = 0; digit < 9; digit++) {
                Lit a = holds(9 * (9 - m + row) + 9 - n + column, digit);
                Lit b = holds(81 + 9 * row + column, digit);
                solver.addClause(~a, b);
                solver.addClause(a, ~b);
            }
    Minisat::vec<Lit> clause;
    for (int cell = 0; cell < 162; cell++) {
        clause.clear();
        for (int digit = 0; digit < 9; digit++) clause.push(holds(cell, digit));
        solver.addClause(clause);
    }
    for (int start = 0; start < 162; start += 81)
        for (int unit = 0; unit < 27; unit++) {
            int cells[9];
            for (int place = 0; place < 9; place++) cells[place] = start + member(unit, place);
            for (int digit = 0; digit < 9; digit++)
                for (int i = 0; i < 9; i++)
                    for (int j = i + 1; j < 9; j++)
                        solver.addClause(~holds(cells[i], digit), ~holds(cells[j], digit));
        }
}

int main(int argc, char **argv) {
    bool linked = argc > 1 && std::string(argv[1]) == "linked";
    unsigned long long conflicts = 0;
    for (std::string line; std::getline(std::cin, line);) {
        int m, n;
        char puzzle[163];
        if (std::sscanf(line.c_str(), "bridge:%dx%d,%162s", &m, &n, puzzle) != 3) continue;
        Minisat::Solver solver;
        while (solver.nVars() < 1458) solver.newVar();
        add_rules(solver, linked ? m : 0, n);
        for (int cell = 0; cell < 162; cell++)
            if (puzzle[cell] != '.') solver.addClause(holds(cell, puzzle[cell] - '1'));
        if (!solver.simplify() || !solver.solve()) return 1;
        conflicts += solver.conflicts;
    }
    std::cout << conflicts << '\n';
}

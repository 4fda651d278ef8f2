/* Unpredictable branches: making Sudoku puzzles by backtracking search. */
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "random.h"

static int grid[9][9];
static bool in_row[9][10], in_column[9][10], in_box[9][10];
static long guesses;

static bool allowed(int row, int column, int digit) {
    return !in_row[row][digit] && !in_column[column][digit] && !in_box[row / 3 * 3 + column / 3][digit];
}

static void mark(int row, int column, int digit, bool present) {
    grid[row][column] = present ? digit : 0;
    in_row[row][digit] = in_column[column][digit] = in_box[row / 3 * 3 + column / 3][digit] = present;
}

/* Finds the empty cell with the fewest choices. Returns false if the grid is full. */
static bool choose_cell(int *best_row, int *best_column) {
    int fewest = 10;
    for (int row = 0; row < 9 && fewest > 1; row++)
        for (int column = 0; column < 9; column++) {
            if (grid[row][column])
                continue;
            int choices = 0;
            for (int digit = 1; digit <= 9; digit++)
                if (allowed(row, column, digit))
                    choices++;
            if (choices < fewest) {
                fewest = choices;
                *best_row = row;
                *best_column = column;
            }
        }
    return fewest < 10;
}

/* Counts solutions, up to a limit. With keep, the last one found stays in the grid. */
static int solve(int limit, bool keep) {
    int row = 0, column = 0, solutions = 0;
    if (!choose_cell(&row, &column))
        return 1;
    for (int i = 0, first = random_below(9); i < 9 && solutions < limit; i++) {
        int digit = (first + i) % 9 + 1;
        if (!allowed(row, column, digit))
            continue;
        guesses++;
        mark(row, column, digit, true);
        solutions += solve(limit - solutions, keep);
        if (!keep || solutions < limit)
            mark(row, column, digit, false);
    }
    return solutions;
}

/* Removes clues from a full grid while the solution stays unique, and returns how many are left. */
static int make_puzzle(void) {
    memset(grid, 0, sizeof grid);
    memset(in_row, 0, sizeof in_row);
    memset(in_column, 0, sizeof in_column);
    memset(in_box, 0, sizeof in_box);
    solve(1, true);
    int clues = 81;
    for (int i = 0; i < 81; i++) {
        int cell = i * 37 % 81, row = cell / 9, column = cell % 9, digit = grid[row][column];
        mark(row, column, digit, false);
        if (solve(2, false) == 1)
            clues--;
        else
            mark(row, column, digit, true);
    }
    return clues;
}

int main(void) {
    int clues = 0, puzzles = 70;
    for (int i = 0; i < puzzles; i++)
        clues += make_puzzle();
    printf("%.2f clues a puzzle, %ld guesses\n", (double)clues / puzzles, guesses);
    return 0;
}

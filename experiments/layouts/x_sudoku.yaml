# A 9×9 Sudoku whose two diagonals are units too. Cells count from 1, row by row.
base: square:9
units:
  - [1, 11, 21, 31, 41, 51, 61, 71, 81]
  - [9, 17, 25, 33, 41, 49, 57, 65, 73]

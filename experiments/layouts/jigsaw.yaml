# A 9×9 Sudoku with irregular regions in place of the boxes: one letter a region.
base: square:9
regions: |
  A A A A B B C C C
  A A A B B B C C C
  A A B B B B C C F
  D D D E E E C F F
  D D D E E E F F F
  D D G E E E F F F
  D G G H H H H I I
  G G G H H H I I I
  G G G H H I I I I

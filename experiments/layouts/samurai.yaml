# Five 9×9 grids, of which the middle one shares a box with each of the others. A puzzle is the five
# grids' 81 cells each, in this order.
base: square:9
copies_at: [[1, 1], [1, 13], [7, 7], [13, 1], [13, 13]]

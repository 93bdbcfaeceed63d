title: Queens at peace
statement: |
  Read `n`, from 4 to 60, and place `n` queens on a board of `n` × `n` squares so that **no two share a row, a column or a diagonal**.
  Print one line for each row, with the column of its queen, counted from 1. Any peaceful board will do.

  Hint: ||trying every board is far too slow. Look at how a knight moves.||
scoring: solved
examples:
  - { input: 4, output: "2\n4\n1\n3" }
  - { input: 5, output: "1\n3\n5\n2\n4" }
tests:
  - input: 6
  - input: 8
  - input: 9
  - input: 38
  - input: 60
generator:
  language: aeav
  count: 10
  code: out 7-59
reference:
  language: aeav
  # An even board has two lines of knight's moves, and an odd one adds a queen in the corner.
  code: |
    n = _input_
    half = n div 2
    even = half mul 2
    shift = 1
    if even mod 6 = 2 shift = half - 1
    row = 0
    loop even
      column = row mul 2 + shift mod even + 1
      if row + 1 > half column = even - 1 - row mul 2 + shift mod even mul -1 + even
      out "[column]\n"
      row = row + 1
    ;loop
    if n > even out n
checker:
  language: aeav
  # An output may be any text, so `number` turns it into one from 0 to m, or into -1, before any arithmetic.
  # Each set of columns or diagonals is a number, with one bit for each.
  code: |
    new number (x) (m)
      found = -1
      if len x > 4 x = none
      i = 0
      loop m + 1
        if x = i found = i
        i = i + 1
      ;loop
      x = found
    ;number

    new occupy (s) (p) (w)
      bit = 2 pow p
      if s div bit mod 2 = 1 verdict = "The queen in row [row] shares a [w] with an earlier one."
      if s div bit mod 2 = 0 s = s + bit
    ;occupy

    lines = _input_
    n = _input_
    lines = _input_
    verdict = "ok"
    columns = 0 rising = 0 falling = 0
    row = 0
    loopi
      row = row + 1
      column = _input_
      number column n
      if column < 1 column = 0
      up = row + column
      down = n + row - column
      occupy rising up "diagonal"
      occupy falling down "diagonal"
      occupy columns column "column"
      if column = 0 verdict = "Line [row] is not a number from 1 to [n]."
      left = 0
      if verdict = "ok" left = n - row
      if left > 0
    ;loopi
    if lines - n & 1 verdict = "Print [n] lines, not [lines]."
    out verdict

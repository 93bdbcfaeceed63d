title: Staircase
statement: |
  Something has to climb out of the pit. Read `n`, from 1 to 30, and draw a staircase of `n` rows.
  The top row is one `#`, and each row has **one more** than the row above it.
scoring: bytes
examples:
  - { input: 3, output: "#\n##\n###" }
  - { input: 1, output: "#" }
tests:
  - input: 2
  - input: 30
generator:
  language: aeav
  count: 8
  code: out 4-29
reference:
  language: aeav
  code: |
    loop _input_
      row = $$ "#"
      out "[row]\n"
    ;loop

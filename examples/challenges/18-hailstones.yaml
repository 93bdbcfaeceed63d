title: Hailstones
statement: |
  Read a number from 1 to 200, and toss it about until it is 1:
  - if it is **even**, halve it;
  - if it is **odd**, triple it and add 1.

  Print how many tosses that takes.
scoring: bytes
examples:
  - { input: 6, output: 8 }
  - { input: 1, output: 0 }
  - { input: 27, output: 111 }
tests:
  - input: 2
  - input: 128
  - input: 171
generator:
  language: aeav
  count: 10
  code: out 3-200
reference:
  language: aeav
  code: |
    n = _input_
    tosses = -1
    loopi
      tosses = tosses + 1
      before = n
      n = before div 2
      if before mod 2 = 1 n = before mul 3 + 1
      if before > 1
    ;loopi
    out tosses

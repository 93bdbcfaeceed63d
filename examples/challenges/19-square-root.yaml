title: Square root, in a hurry
statement: |
  Read a number from 0 to 1,000,000, and print its square root, rounded down.
  Counting up to it works, but this week the **fewest steps** win.
scoring: steps
# Steps are counted on the public tests, so a table of their answers must not fit beside a solution.
limits:
  size: 400
examples:
  - { input: 49, output: 7 }
  - { input: 99, output: 9 }
  - { input: 500000, output: 707 }
tests:
  - input: 0
  - input: 1
  - input: 3
  - input: 999999
  - input: 1000000
generator:
  language: aeav
  count: 15
  code: out 4-999998
reference:
  language: aeav
  code: |
    n = _input_
    root = 0
    bit = 512
    loop 10
      if root + bit pow 2 - 1 < n root = root + bit
      bit = bit div 2
    ;loop
    out root

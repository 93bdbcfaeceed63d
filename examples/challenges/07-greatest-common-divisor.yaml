title: Greatest common divisor
statement: Read two numbers from 1 to 10,000, each on its own line, and print the largest number that divides both. A program may have up to 400 bytes.
scoring: both
# Steps are counted on the public tests, so a table of their answers must not fit beside a solution.
limits:
  size: 400
examples:
  - { input: "12\n18", output: 6 }
  - { input: "35\n64", output: 1 }
  - { input: "9240\n1386", output: 462 }
tests:
  - input: "1\n1"
  - input: "10000\n1"
  - input: "97\n97"
generator:
  language: aeav
  code: |
    factor = 1-100
    a = 1-100 mul factor b = 1-100 mul factor
    out "[a]\n[b]\n"
reference:
  language: aeav
  code: |
    a = _input_
    b = _input_
    loopi
      rest = a mod b
      a = b
      b = rest
      if b > 0
    ;loopi
    out a

title: Prime factors
statement: Read a number from 2 to 1,000, and print its prime factors from the smallest up, each on its own line and as often as it divides the number. A program may have up to 400 bytes.
scoring: both
# Steps are counted on the public tests, so a table of their answers must not fit beside a solution.
limits:
  size: 400
examples:
  - { input: 12, output: "2\n2\n3" }
  - { input: 97, output: 97 }
  - { input: 845, output: "5\n13\n13" }
tests:
  - input: 2
  - input: 512
  - input: 961
  - input: 997
generator:
  language: aeav
  code: out 3-1000
reference:
  language: aeav
  code: |
    new divide
      out "[factor]\n"
      n = n div factor
      factor = factor - 1
    ;divide

    n = _input_
    factor = 1
    loopi
      factor = factor + 1
      if n mod factor = 0 divide
      if n > 1
    ;loopi

title: Look and say
statement: |
  Read a row of up to 30 digits, none of them 0, and **say what you see**: for each run of equal digits, print its length and then the digit.
  `1211` is *one 1, one 2, two 1s*, so it becomes `111221`.
scoring: bytes
examples:
  - { input: 1211, output: 111221 }
  - { input: 7, output: 17 }
  - { input: 3335599, output: 332529 }
tests:
  - input: 22
  - input: 123456789
  - input: 5555555555558
generator:
  language: aeav
  count: 15
  code: |
    loop 2-7
      digit = 1-9
      loop 1-4
        out digit
      ;loop
    ;loop
reference:
  language: aeav
  code: |
    rest = rev _input_
    loopi
      digit = rest mod 10
      length = 0
      loopi
        length = length + 1
        rest = rest div 10
        if rest mod 10 = digit
      ;loopi
      out "[length][digit]"
      if rest > 0
    ;loopi

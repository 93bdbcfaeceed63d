title: Roman numerals
statement: |
  Read a number from 1 to 3,999, and print it in Roman numerals.
  `I` is 1, `V` 5, `X` 10, `L` 50, `C` 100, `D` 500 and `M` 1,000. Fours and nines subtract: `IV`, `IX`, `XL`, `XC`, `CD` and `CM`.
scoring: bytes
examples:
  - { input: 14, output: XIV }
  - { input: 1990, output: MCMXC }
  - { input: 3888, output: MMMDCCCLXXXVIII }
tests:
  - input: 1
  - input: 444
  - input: 1000
  - input: 3999
generator:
  language: aeav
  count: 40
  code: out 1-3999
reference:
  language: aeav
  code: |
    new write (v) (s)
      loop n div (v)
        out (s)
      ;loop
      n = n mod (v)
    ;write

    n = _input_
    write 1000 "M" write 900 "CM" write 500 "D" write 400 "CD"
    write 100 "C" write 90 "XC" write 50 "L" write 40 "XL"
    write 10 "X" write 9 "IX" write 5 "V" write 4 "IV"
    write 1 "I"

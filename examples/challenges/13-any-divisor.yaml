title: Any divisor will do
statement: |
  Read a number from 4 to 900 that is not a prime, and prove it.
  Print **any** number that divides it, other than 1 and the number itself.
scoring: bytes
examples:
  - { input: 12, output: 4 }
  - { input: 91, output: 13 }
  - { input: 49, output: 7 }
tests:
  - input: 4
  - input: 841
  - input: 899
generator:
  language: aeav
  count: 15
  code: |
    a = 1-14 mul 2 + 1
    out 2-30 mul a
reference:
  language: aeav
  code: |
    n = _input_
    divisor = 1
    loopi
      divisor = divisor + 1
      if n mod divisor > 0
    ;loopi
    out divisor
checker:
  language: aeav
  # An output may be any text, so `number` turns it into one from 0 to m, or into -1, before any arithmetic.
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

    lines = _input_
    n = _input_
    lines = _input_
    answer = _input_
    most = n - 1
    number answer most
    if answer = 0 answer = 1
    verdict = "ok"
    if n mod answer > 0 verdict = "[answer] does not divide [n]."
    if answer < 2 verdict = "Print a number from 2 to [most]."
    if lines > 1 verdict = "Print only one line."
    if lines = 0 verdict = "Nothing was printed."
    out verdict

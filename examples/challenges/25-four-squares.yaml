title: Four squares
statement: |
  Lagrange proved that every whole number is the sum of four squares. Read a number from 0 to 1,000, and print **any** four whole numbers whose squares add up to it, each on its own line. Zero is allowed, and negative numbers are not.
  For 30 you could print 5, 2, 1 and 0, because 25 + 4 + 1 + 0 is 30.
scoring: steps
# Steps are counted on the public tests, so a table of their answers must not fit beside a solution.
limits:
  size: 400
examples:
  - { input: 30, output: "5\n2\n1\n0" }
  - { input: 7, output: "1\n1\n1\n2" }
tests:
  - input: 0
  - input: 23
  - input: 896
  - input: 1000
generator:
  language: aeav
  count: 15
  code: out 1-999
reference:
  language: aeav
  code: |
    new take (r)
      r = 0
      loopi
        r = r + 1
        if r mul r - 1 < left
      ;loopi
      r = r - 1
      left = 0 - r mul r + left
    ;take

    n = _input_
    try = 0 c = 0 d = 0
    loopi
      a = try div 32
      b = try mod 32
      try = try + 1
      left = 0 - b mul b + n
      left = 0 - a mul a + left
      take c take d
      if left & 1
    ;loopi
    out "[a]\n[b]\n[c]\n[d]"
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
    sum = 0
    stray = 0
    loop 4
      answer = _input_
      number answer 31
      if answer < 0 stray = 1
      sum = answer pow 2 + sum
    ;loop
    verdict = "The squares add up to [sum]."
    if sum = n verdict = "ok"
    if stray = 1 verdict = "Print numbers from 0 to 31."
    if lines - 4 & 1 verdict = "Print four lines, not [lines]."
    out verdict

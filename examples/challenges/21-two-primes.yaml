title: Two primes
statement: |
  Goldbach guessed that every even number past 2 is the sum of two primes. Nobody has proved it, but you can help.
  Read an even number from 4 to 500, and print **any** two primes that add up to it, each on its own line.
scoring: bytes
examples:
  - { input: 10, output: "3\n7" }
  - { input: 4, output: "2\n2" }
  - { input: 100, output: "53\n47" }
tests:
  - input: 6
  - input: 98
  - input: 308
  - input: 500
generator:
  language: aeav
  count: 12
  code: out 4-249 mul 2
reference:
  language: aeav
  code: |
    new test (x)
      divisor = 1
      loopi
        divisor = divisor + 1
        if x mod divisor > 0
      ;loopi
      prime = 0
      if divisor = x prime = 1
    ;test

    n = _input_
    a = 1
    loopi
      a = a + 1
      b = n - a
      test a
      both = prime
      test b
      if both + prime < 2
    ;loopi
    out "[a]\n[b]"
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

    new test (x)
      divisor = 1
      loopi
        divisor = divisor + 1
        if x mod divisor > 0
      ;loopi
      prime = 0
      if divisor = x prime = 1
    ;test

    new take (x)
      x = _input_
      number x n
      if x < 2 verdict = "Print two numbers from 2 to [n]."
      if x < 2 x = 2
      test x
      if prime = 0 verdict = "[x] is not a prime."
    ;take

    lines = _input_
    n = _input_
    lines = _input_
    verdict = "ok"
    a = 0 b = 0
    take a
    take b
    sum = a + b
    fine = 0
    if verdict = "ok" fine = 1
    if fine & sum - n verdict = "[a] and [b] add up to [sum]."
    if lines - 2 & 1 verdict = "Print two lines, not [lines]."
    out verdict

title: Countdown
statement: Read a number from 1 to 99, and count down from it to 1, with each number on its own line.
scoring: bytes
examples:
  - { input: 3, output: "3\n2\n1" }
  - { input: 1, output: 1 }
tests:
  - input: 10
  - input: 99
generator:
  language: aeav
  count: 8
  code: out 4-98
reference:
  language: aeav
  code: |
    n = _input_
    loop n
      out "[n]\n"
      n = n - 1
    ;loop

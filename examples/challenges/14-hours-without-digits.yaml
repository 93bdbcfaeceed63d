title: Hours without digits
statement: |
  Read a number of days, from 0 to 99, and print how many hours that is.
  Your program may not contain **any digit**, so you must find 24 somewhere else.
scoring: bytes
source:
  forbidden: 0-9
examples:
  - { input: 1, output: 24 }
  - { input: 7, output: 168 }
tests:
  - input: 0
  - input: 99
generator:
  language: aeav
  count: 10
  code: out 2-98
reference:
  language: aeav
  code: out _input_ mul len "a day has as many hours."

title: On a postage stamp
statement: |
  Read a number from 1 to 999,999,999. Add up its digits, then the digits of that sum, and so on, and print the one digit that is left.
  Any program that fits on the stamp will do, but the stamp is **very small**.

  Hint: ||try it on 1 to 30 by hand.||
scoring: solved
limits:
  size: 32
examples:
  - { input: 38, output: 2 }
  - { input: 7, output: 7 }
  - { input: 987654, output: 3 }
tests:
  - input: 1
  - input: 9
  - input: 10
  - input: 999999999
generator:
  language: aeav
  code: out 11-999999998
reference:
  language: aeav
  code: out _input_ - 1 mod 9 + 1

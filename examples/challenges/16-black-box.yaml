title: The black box
statement: |
  A box was dug out of the tar. Give it a number from 0 to 999,999, and it answers with a small one.
  **Work out its rule** from the examples, which are all under Details, and build a box of your own.

  Hint: ||a child who cannot add yet might see it first.||
scoring: solved
examples:
  - { input: 6880, output: 6 }
  - { input: 1727, output: 0 }
  - { input: 2906, output: 3 }
  - { input: 66, output: 2 }
  - { input: 35, output: 0 }
  - { input: 1000, output: 3 }
  - { input: 818, output: 4 }
  - { input: 4472, output: 0 }
  - { input: 95, output: 1 }
  - { input: 123456, output: 1 }
tests:
  - input: 0
  - input: 888888
generator:
  language: aeav
  code: out 1-999999
reference:
  language: aeav
  code: |
    n = _input_
    answer = 0
    loop len n
      digit = n mod 10
      n = n div 10
      if digit = 0 answer = answer + 1
      if digit = 6 answer = answer + 1
      if digit = 8 answer = answer + 2
      if digit = 9 answer = answer + 1
    ;loop
    out answer

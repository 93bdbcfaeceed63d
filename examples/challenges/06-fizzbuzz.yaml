title: FizzBuzz
statement: |
  Read `n`, from 1 to 100, and print the numbers from 1 to `n`, each on its own line.
  Print `Fizz` in place of a multiple of 3, `Buzz` in place of a multiple of 5, and `FizzBuzz` in place of a multiple of both.
scoring: bytes
examples:
  - { input: 5, output: "1\n2\nFizz\n4\nBuzz" }
  - input: 16
tests:
  - input: 1
  - input: 100
generator:
  language: aeav
  count: 6
  code: out 17-99
reference:
  language: aeav
  code: |
    n = 0
    loop _input_
      n = n + 1
      word = none
      if n mod 3 = 0 word = "Fizz"
      if n mod 5 = 0 word = $$ "Buzz"
      if word = none word = n
      out "[word]\n"
    ;loop

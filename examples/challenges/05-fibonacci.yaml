title: Fibonacci
statement: |
  Read `n`, from 0 to 40, and print the nth Fibonacci number.
  Number 0 is 0, number 1 is 1, and each later one is the sum of the two before it.
scoring: bytes
examples:
  - { input: 1, output: 1 }
  - { input: 10, output: 55 }
  - { input: 30, output: 832040 }
tests:
  - input: 0
  - input: 2
  - input: 40
generator:
  language: aeav
  count: 12
  code: out 3-39
reference:
  language: aeav
  code: |
    this = 0
    next = 1
    loop _input_
      next = this + next
      this = next - this
    ;loop
    out this

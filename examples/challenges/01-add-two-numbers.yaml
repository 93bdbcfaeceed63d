title: Add two numbers
statement: Read two whole numbers from 0 to 120, each on its own line, and print their sum.
scoring: bytes
examples:
  - { input: "2\n3", output: 5 }
  - { input: "40\n2", output: 42 }
tests:
  - input: "0\n0"
  - input: "99\n1"
generator:
  language: aeav
  count: 10
  code: |
    a = 0-120 b = 0-120
    out "[a]\n[b]\n"
reference:
  language: aeav
  code: out _input_ + _input_

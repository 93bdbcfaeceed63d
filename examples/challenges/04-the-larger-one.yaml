title: The larger one
statement: Read two whole numbers from -100 to 100, each on its own line, and print the larger. They may be equal.
scoring: bytes
examples:
  - { input: "3\n8", output: 8 }
  - { input: "10\n9", output: 10 }
  - { input: "-5\n-2", output: -2 }
tests:
  - input: "7\n7"
  - input: "0\n-1"
  - input: "-100\n99"
generator:
  language: aeav
  count: 15
  code: |
    a = 0-200 sub 100 b = 0-200 sub 100
    out "[a]\n[b]\n"
reference:
  language: aeav
  code: |
    a = _input_
    b = _input_
    if b > a a = b
    out a

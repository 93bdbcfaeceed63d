title: Times, by other means
statement: |
  Read two whole numbers from 0 to 50, each on its own line, and print their product.
  The keys for `*` and `m` are stuck, so there is no `mul` either.
scoring: bytes
source:
  forbidden: "*m"
examples:
  - { input: "6\n7", output: 42 }
  - { input: "12\n1", output: 12 }
tests:
  - input: "0\n9"
  - input: "9\n0"
  - input: "50\n50"
generator:
  language: aeav
  count: 12
  code: |
    a = 2-50 b = 2-50
    out "[a]\n[b]\n"
reference:
  language: aeav
  code: |
    a = _input_
    product = 0
    loop _input_
      product = product + a
    ;loop
    out product

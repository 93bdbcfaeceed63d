title: The last mammoth standing
statement: |
  Mammoths stand round a tar pit, numbered 1, 2, 3 and so on. They count off, starting with number 1, and every `k`th one slips in. The count goes on round the ring until one is left.
  Read the number of mammoths and then `k`, each from 1 to 100 and on its own line. Print the number of **the last one standing**.
  With 5 mammoths and a `k` of 2, numbers 2, 4, 1 and 5 slip in, and 3 is left.
scoring: solved
examples:
  - { input: "5\n2", output: 3 }
  - { input: "7\n3", output: 4 }
  - { input: "6\n1", output: 6 }
tests:
  - input: "1\n9"
  - input: "2\n100"
  - input: "100\n100"
generator:
  language: aeav
  count: 15
  code: |
    n = 3-100 k = 2-100
    out "[n]\n[k]\n"
reference:
  language: aeav
  code: |
    n = _input_
    k = _input_
    ring = 0
    place = 0
    loop n
      ring = ring + 1
      place = place + k mod ring
    ;loop
    out place + 1

title: The missing ticket
statement: |
  A raffle sold the tickets 1 to `n`, and all but one have come back. Which one sank in the tar?
  - The first line has `n`, from 2 to 60.
  - Each of the other lines has one ticket that came back, in no special order.

  Hint: ||you need not remember any ticket.||
scoring: solved
examples:
  - { input: "4\n3\n1\n4", output: 2 }
  - { input: "2\n1", output: 2 }
tests:
  - input: "2\n2"
  - input: "6\n5\n4\n3\n2\n1"
generator:
  language: aeav
  count: 15
  # Strides of any length visit every number below the prime 61 once.
  code: |
    n = 5-60
    lost = 0-9999 mod n + 1
    stride = 2-59
    ticket = 0-60
    out "[n]\n"
    loop 61
      ticket = ticket + stride mod 61
      line = "[ticket]\n"
      if ticket = 0 line = none
      if ticket > n line = none
      if ticket = lost line = none
      out line
    ;loop
reference:
  language: aeav
  code: |
    n = _input_
    left = n + 1 mul n div 2
    loop n - 1
      left = left - _input_
    ;loop
    out left

# A challenge for Tarpit. It opens as it is: attach it to /challenge create.
# To check it first in a terminal: tarpit challenge check challenge.yaml

title: Double it
statement: |
  Read a whole number `n` from 0 to 120, and print twice as much.

# What entries are ranked by: bytes, steps or both.
scoring: bytes
# All of them, or a list such as [lain, aeav, brainfuck].
languages: all
# A span such as 36h, a day such as 2031-05-04, or a moment such as 2031-05-04T18:00+02:00.
deadline: 7d

# Players see the examples. Put a value in double quotes to write \n for a line break.
examples:
  - input: 2
    output: 4
  - input: 21
    output: 42

# Players never see these tests. The reference solution supplies any output that you leave out.
tests:
  - input: 0
    output: 0
  - input: 120

# Optional: your own solution, in any language. The challenge opens only if it passes.
reference:
  language: aeav
  code: |
    out _input_ mul 2

# Optional: a program that is run `count` times. What each run prints is the input of a hidden test.
generator:
  language: aeav
  count: 10
  code: |
    out 1-119

# Optional: the limits. Steps, memory and output are for each test, and size is for the source.
limits:
  steps: 10000000
  # memory: 1000000
  # output: 1000
  # size: 500
# Inputs get a final line break, and white space at the end of an output's lines is ignored.
# With `exact: true`, both are taken byte for byte.
exact: false

# A challenge for Tarpit. It opens as it is: attach it to /challenge create.
# To check it first in a terminal: tarpit challenge check challenge.yaml

title: Double it
# The statement may use Discord's Markdown.
statement: |
  Read a whole number `n` from 0 to 120, and print **twice** as much.

# What entries are ranked by: bytes, steps or both. With solved, passing is enough, and the earliest comes first.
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

# Optional: a checker, for a task with several right answers. It reads the test's input, the entry's output and the
# expected output, each as a line with its number of lines and then those lines. It accepts by printing ok.
# checker:
#   language: aeav
#   code: |
#     lines = _input_ n = _input_
#     lines = _input_ answer = _input_
#     verdict = "That is not twice [n]."
#     if answer = n mul 2 verdict = "ok"
#     if lines - 1 & 1 verdict = "Print one line."
#     out verdict

# Optional: characters that a program may not have, or the only ones that it may have. 0-9, a-z and A-Z are ranges.
# source:
#   forbidden: "*+"
#   allowed: "a-z0-9_ \n"

# Optional: the limits. Steps, memory and output are for each test, and size is for the source.
limits:
  # steps: 10000000
  # memory: 1000000
  # output: 1000
  # size: 500
# Inputs get a final line break, and white space at the end of an output's lines is ignored.
# With `exact: true`, both are taken byte for byte.
exact: false

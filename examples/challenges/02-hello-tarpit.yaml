title: Hello, tarpit
statement: |
  Print `Hello, tarpit!` and nothing else. There is no input.
  Some languages make this trivial and some make it a puzzle, and each has its own board.
scoring: bytes
examples:
  - output: Hello, tarpit!
reference:
  language: aeav
  code: out "Hello, tarpit!"

title: Quine
statement: |
  Write a program that prints its own source, byte for byte. There is no input.
  Languages in which plain text prints itself are left out.
languages:
  [
    aeav,
    lnlang,
    brainfuck,
    befunge93,
    whitespace,
    fish,
    underload,
    false,
    blc,
    unlambda,
    malbolge,
    lolcode,
    chef,
    hexagony,
    labyrinth,
    shakespeare,
    brainflak,
    befunge98,
  ]
scoring: bytes
quine: true
reference:
  language: aeav
  # On the first pass the three variables are unset, so the text keeps its brackets.
  code: |-
    loop 2 s = "loop 2 s = [q][s][q] q = [q][b][q][q] b = [q][b][b][q] ;loop out s" q = "\"" b = "\\" ;loop out s

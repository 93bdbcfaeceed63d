# Moo is brainfuck for cattle. Any other text in a program is a comment.
base: brainfuck
words:
  moo: "+"
  oom: "-"
  graze on: ">"
  graze back: "<"
  chew: "["
  swallow: "]"
  bellow: "."
  listen: ","

title: Signs only
statement: |
  Read a word of up to 18 small letters, and print it backwards.
  Your program may have **no letters and no digits**. This is the week to try a language made of punctuation.
scoring: bytes
source:
  allowed: "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~ \n"
examples:
  - { input: tarpit, output: tiprat }
  - { input: stressed, output: desserts }
tests:
  - input: a
  - input: zyxwvutsrqponmlkji
generator:
  language: aeav
  count: 10
  code: |
    loop 2-6
      pick = 1-6
      if pick = 1 out "goo"
      if pick = 2 out "mam"
      if pick = 3 out "oth"
      if pick = 4 out "ex"
      if pick = 5 out "qu"
      if pick = 6 out "b"
    ;loop
reference:
  language: brainfuck
  code: ">,----------[++++++++++>,----------]<[.<]"

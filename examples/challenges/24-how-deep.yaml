title: How deep is the pit?
statement: |
  Read a line of up to 60 round brackets. Each `(` is a step down into the pit, and each `)` is a step back up.
  Print the **greatest depth** that the walk reaches. Print `-1` instead if it ever rises above the ground, or does not end there.
scoring: bytes
examples:
  - { input: "(()(()))", output: 3 }
  - { input: "()()", output: 1 }
  - { input: "())(", output: -1 }
tests:
  - input: "("
  - input: ")("
  - input: "(()"
  - input: "(((((((((((())))))))))))"
generator:
  language: aeav
  # One walk in three is spoiled, either at its end or by a step above the ground that is then taken back.
  code: |
    depth = 0
    loop 4-28
      step = 0-1 mul 2 - 1
      if depth = 0 step = 1
      if step = 1 out "("
      if step = -1 out ")"
      depth = depth + step
    ;loop
    loop depth
      out ")"
    ;loop
    ending = 1-6
    if ending = 1 out "(()"
    if ending = 2 out ")(()"
reference:
  language: lnlang
  code: |
    1 !nop() !nop() !nop() !nop() !nop()
    2 get(1) get(1) get(1) get(1) get(1) get(1) get(1) get(1) is the code of a step down
    3 call(4) call(10) call(11) print(11) stop()
    4 call(5) call(6) assert(6) call(7) call(8) call(9) call(4) takes every step
    5 ~get(5) !nop() read() is the latest character
    6 ~get(6) !nop() !lt(5, 2) tells whether that is a bracket
    7 eq(5, 2) ~gt(5, 2) !nop() is the depth
    8 gt(7, 8) is the greatest depth
    9 lt(7, 3) counts the steps above the ground
    10 get(9) !eq(7, 3) tells whether the walk is spoiled
    11 get(8) assert(10) ~get(8) is the answer

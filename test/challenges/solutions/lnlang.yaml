# Solutions in lnlang, by the name of their starter.

add-two-numbers: |
  1 input() input()
  2 print(1)

countdown: |
  1 input()
  2 assert(1) print(1)
  1 ~nop()

the-larger-one: |
  1 input()
  2 input()
  3 gt(1, 2)
  4 assert(3) print(1) stop()
  5
  6 print(2)

fibonacci: |
  1 input()
  2 assert(1) call(4) call(5)
  1 ~nop()
  3 print(5) stop()
  4 get(5) !get(4)
  5 get(4) ~get(5) ~get(5) !nop() !nop()

hello-tarpit: |
  1 !nop()
  2 get(1) get(1)
  3 get(2) get(2)
  4 get(3) get(3)
  5 get(4) get(4)
  6 get(5) get(5)
  7 get(6) get(6)
  8 get(7) get(4)
  9 get(7) get(6) get(3) get(1)
  10 get(7) get(6) get(4) get(3)
  11 get(7) get(6) get(4) get(3) get(2) get(1)
  12 get(6) get(4) get(3)
  13 get(6)
  14 get(7) get(6) get(5) get(3)
  15 get(7) get(6) get(1)
  16 get(7) get(6) get(5) get(2)
  17 get(7) get(6) get(5)
  18 get(7) get(6) get(4) get(1)
  19 get(6) get(1)
  20 write(8) write(9) write(10) write(10) write(11) write(12) write(13) write(14) write(15) write(16) write(17) write(18) write(14) write(19)

staircase: |
  1 input()
  2 !nop() !nop() !nop() !nop() !nop()
  3 get(2) get(2)
  4 get(3) get(3) get(3) get(2)
  5 call(6) stop()
  6 call(7) call(12) call(8) write(3) call(11) assert(11) call(6)
  7 !nop()
  8 write(4) call(9) call(10) assert(10) call(8)
  9 !nop()
  10 ~get(10) !nop() lt(9, 12)
  11 ~get(11) !nop() lt(7, 1)
  12 get(7)

missing-ticket: |
  1 input() ~nop()
  2 call(3) call(7) print(7) stop()
  3 call(4) call(5) call(6) assert(6) call(3)
  4 !nop()
  5 get(4) ~input() !nop()
  6 ~get(6) !nop() lt(4, 1)
  7 get(5) get(1) !nop()

any-divisor: |
  1 input()
  2 call(4) call(4) call(3) print(4) stop()
  3 call(5) call(9) call(7) call(6) call(8) assert(8) call(3)
  4 !nop()
  5 ~get(5) !nop() lt(6, 1)
  6 ~get(6) !nop() assert(5) get(6) get(4)
  7 assert(9) call(4)
  8 ~get(8) !nop() !eq(6, 1)
  9 ~get(9) !nop() !get(5)

black-box: |
  1 !nop() !nop() !nop()
  2 get(1) get(1)
  3 get(2) get(2) get(2) get(2)
  4 get(3) get(3)
  5 get(4) get(2)
  6 get(5) get(1)
  7 get(6) ~nop()
  8 call(9) print(12) stop()
  9 call(10) call(11) assert(11) call(12) call(9)
  10 ~get(10) !nop() read()
  11 ~get(11) !nop() !lt(10, 4)
  12 eq(10, 4) eq(10, 5) eq(10, 6) eq(10, 7) eq(10, 7)

times-by-other-means: |
  1 input()
  2 input()
  3 call(4) print(6) stop()
  4 call(7) assert(7) call(5) call(6) call(4)
  5 !nop()
  6 get(1)
  7 ~get(7) !nop() lt(5, 2)

greatest-common-divisor: |
  1 input()
  2 input()
  3 call(4) print(5) stop()
  4 call(5) call(6) call(7) assert(7) call(8) call(9) call(10) call(11) call(4)
  5 ~get(5) !nop() get(1) ~get(10) !nop()
  6 ~get(6) !nop() get(2) ~get(11) !nop()
  7 ~get(7) !nop() !eq(5, 6)
  8 ~get(8) !nop() gt(5, 6)
  9 ~get(9) !nop() lt(5, 6)
  10 assert(8) get(6)
  11 assert(9) get(5)

square-root: |
  1 input()
  2 call(3) print(4) stop()
  3 call(5) call(6) assert(6) call(4) call(3)
  4 !nop()
  5 get(4) get(4) !nop()
  6 ~get(6) !nop() !gt(5, 1)

last-one-standing: |
  1 input()
  2 input()
  3 call(4) call(11) print(11) stop()
  4 call(5) call(6) call(7) call(10) assert(10) call(4)
  5 !nop()
  6 get(2)
  7 call(8) call(9) assert(9) call(12) call(7)
  8 ~get(8) !nop() get(12) get(5)
  9 ~get(9) !nop() !lt(6, 8)
  10 ~get(10) !nop() lt(5, 1)
  11 get(6) ~get(12) !nop() !nop()
  12 get(5)

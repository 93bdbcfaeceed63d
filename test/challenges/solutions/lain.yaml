# Solutions in LAIN, by the name of their starter.

add-two-numbers: |
  a;
  b;
  a = a + b;
  line 4 a;
  ?

hello-tarpit: |
  Hello, tarpit!

countdown: |
  n;
  line 2 n;
  ?
  n = n - 1;
  t = n min 1;
  t = 8 - t;
  goto t;
  goto 1;

the-larger-one: |
  a;
  b;
  a = a max b;
  line 4 a;
  ?

fibonacci: |
  n;
  a = 0;
  b = 1;
  t = n min 1;
  t = 7 - t;
  goto t;
  goto 8;
  goto 12;
  b = a + b;
  a = b - a;
  n = n - 1;
  goto 3;
  line 13 a;
  ?

staircase: |
  n;
  row = "";
  :row;
  row = row + "#";
  line # row;
  ?
  n = n - 1;
  t = "left" + n;
  goto t;
  goto "row";
  :left0;

missing-ticket: |
  n;
  left = 1;
  :next;
  ticket;
  left = left + n;
  left = left - ticket;
  n = n - 1;
  t = "at" + n;
  goto t;
  goto "next";
  :at1;
  line # left;
  ?

any-divisor: |
  n;
  d = 1;
  :next;
  d = d + 1;
  r = n;
  :take;
  r = r - d;
  t = r max -1;
  t = "rest" + t;
  goto t;
  goto "take";
  :rest-1;
  goto "next";
  :rest0;
  line # d;
  ?

hours-without-digits: |
  d;
  d = d + d;
  d = d + d;
  d = d + d;
  twice = d + d;
  d = d + twice;
  line # d;
  ?

fizzbuzz: |
  n;
  i = 0;
  three = 0;
  five = 0;
  :next;
  i = i + 1;
  three = three + 1;
  five = five + 1;
  word = "";
  t = "three" + three;
  goto t;
  goto "fives";
  :three3;
  three = 0;
  word = "Fizz";
  :fives;
  t = "five" + five;
  goto t;
  goto "choose";
  :five5;
  five = 0;
  word = word + "Buzz";
  :choose;
  t = "plain" + word;
  goto t;
  goto "say";
  :plain;
  word = i;
  :say;
  line # word;
  ?
  t = n - i;
  t = "left" + t;
  goto t;
  goto "next";
  :left0;

times-by-other-means: |
  a;
  b;
  p = 0;
  :next;
  t = "left" + b;
  goto t;
  p = p + a;
  b = b - 1;
  goto "next";
  :left0;
  line # p;
  ?

greatest-common-divisor: |
  a;
  b;
  :next;
  low = a min b;
  a = a max b;
  b = a - low;
  a = low;
  t = "rest" + b;
  goto t;
  goto "next";
  :rest0;
  line # a;
  ?

square-root: |
  n;
  root = -1;
  odd = -1;
  :next;
  root = root + 1;
  odd = odd + 2;
  n = n - odd;
  t = n max -1;
  t = "rest" + t;
  goto t;
  goto "next";
  :rest-1;
  line # root;
  ?

prime-factors: |
  n;
  d = 1;
  :next;
  d = d + 1;
  :again;
  r = n;
  q = 0;
  :take;
  r = r - d;
  q = q + 1;
  t = r max -1;
  t = "rest" + t;
  goto t;
  goto "take";
  :rest-1;
  goto "next";
  :rest0;
  line # d;
  ?
  n = q;
  t = "at" + n;
  goto t;
  goto "again";
  :at1;

last-one-standing: |
  n;
  k;
  ring = 0;
  place = 0;
  :next;
  ring = ring + 1;
  place = place + k;
  :wrap;
  place = place - ring;
  t = place max -1;
  t = "past" + t;
  goto t;
  goto "wrap";
  :past-1;
  place = place + ring;
  t = n - ring;
  t = "left" + t;
  goto t;
  goto "next";
  :left0;
  place = place + 1;
  line # place;
  ?

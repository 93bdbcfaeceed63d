"""An interpreter for Tally, a language of counters. Zip this folder, and attach the zip with main.py as its entry.

    a+  a-     adds one to the counter a, or takes one away
    a?  a!     reads a number into a, or prints a
    a( … )     repeats while a is not 0
"""

import sys
from collections import Counter

from machine import run
from reader import read

with open(sys.argv[1]) as program:
    run(read(program.read()), Counter())

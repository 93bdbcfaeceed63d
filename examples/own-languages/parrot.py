"""An interpreter for Parrot, a language of one command on each line. Attach this file as it is.

    ask NAME TEXT    prints the text, and reads a line into a name
    say TEXT         prints the text, with each {name} filled in
    pick NAME A B …  gives a name one of the words, at random
"""

import random
import sys

names = {}
with open(sys.argv[1]) as program:
    lines = program.read().splitlines()

for number, line in enumerate(lines, start=1):
    match line.split():
        case []:
            pass
        case ["ask", name, *words]:
            print(*words)
            names[name] = input()
        case ["say", *words]:
            print(" ".join(words).format_map(names))
        case ["pick", name, first, *others]:
            names[name] = random.choice([first, *others])
        case _:
            sys.exit(f"parrot: line {number} is no command")

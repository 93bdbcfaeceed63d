# Errand has one command on each line: `say TEXT`, `hoard MIB`, `echo` (every line of input) and `spin` (for ever).
import argparse
import re
import sys

parser = argparse.ArgumentParser()
parser.add_argument("program")
hoarded = []
with open(parser.parse_args().program) as program:
    for command, rest in re.findall(r"^(\w+) ?(.*)$", program.read(), re.MULTILINE):
        if command == "say":
            print(rest)
        if command == "hoard":
            hoarded += [b"x" * 2**20 for _ in range(int(rest))]
        if command == "echo":
            for line in sys.stdin:
                print(line[:100].rstrip())
        while command == "spin":
            pass

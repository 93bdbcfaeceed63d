"""Turns a program's text into a list of commands. A loop holds a list of its own."""

import re
import sys


def read(text):
    blocks = [[]]
    for name, sign, closer in re.findall(r"\b(\w+)([-+?!(])|(\))", text):
        if closer and len(blocks) == 1:
            sys.exit("tally: a ) has no loop to close")
        if closer:
            blocks.pop()
            continue
        body = []
        blocks[-1].append((name, sign, body))
        if sign == "(":
            blocks.append(body)
    if len(blocks) > 1:
        sys.exit("tally: a loop is never closed")
    return blocks[0]

"""Runs the commands that reader.py makes."""


def run(commands, counters):
    for name, sign, body in commands:
        match sign:
            case "+":
                counters[name] += 1
            case "-":
                counters[name] = max(0, counters[name] - 1)
            case "?":
                counters[name] = int(input())
            case "!":
                print(counters[name])
            case "(":
                while counters[name]:
                    run(body, counters)

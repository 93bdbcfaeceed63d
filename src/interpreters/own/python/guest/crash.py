"""Words an exception that the interpreter did not catch."""

import contextlib
import linecache
import os
import sys
import traceback

# Chat has room for the calls that lead into a deep recursion, and for the last ones.
FIRST_FRAMES = 2
LAST_FRAMES = 6
MESSAGE_CHARACTERS = 300
LINE_CHARACTERS = 120
RECURSION_LIMIT = 1000


def status_of(stop):
    if stop.code is None:
        return 0
    if isinstance(stop.code, int):
        return stop.code & 0xFF
    with contextlib.suppress(Exception):
        print(stop.code, file=sys.stderr)
    return 1


def describe(error, library):
    """`library` is `sys.modules` as it was before the interpreter's files could hide any of them."""
    frames = list(traceback.walk_tb(error.__traceback__))
    if sys.excepthook is not sys.__excepthook__:
        try:
            sys.excepthook(type(error), error, error.__traceback__)
            return ["1"]
        except SystemExit as stop:
            return [str(status_of(stop))]
        except Exception:
            pass
    # The parser raises this too, with a message, for a source that nests too deeply.
    if isinstance(error, MemoryError) and not error.args:
        return ["memory", "The interpreter asked for more memory than there is."]
    sys.modules.update(library)
    sys.setrecursionlimit(RECURSION_LIMIT)
    places = [(frame.f_code.co_filename, line, frame.f_code.co_name) for frame, line in frames]
    if isinstance(error, SyntaxError) and isinstance(error.filename, str) and isinstance(error.lineno, int):
        places.append((error.filename, error.lineno, None))
    return ["crash", cut(summarise(error), MESSAGE_CHARACTERS), trace(places)]


def summarise(error):
    if isinstance(error, ModuleNotFoundError) and isinstance(error.name, str):
        package = error.name.partition(".")[0]
        if package in sys.stdlib_module_names and package not in sys.modules:
            return f"The interpreter imports {package}, a part of Python that cannot work in Tarpit's sandbox."
        if package not in sys.modules:
            return (
                f"The interpreter imports {package}, which is not in Python's standard library. "
                "Packages cannot be installed, so attach a zip with that module beside the interpreter."
            )
    if isinstance(error, SyntaxError) and str(error.msg).startswith("Missing parentheses in call to"):
        return "SyntaxError: this is Python 2, and Tarpit runs Python 3.12."
    try:
        text = str(error.msg if isinstance(error, SyntaxError) else error)
    except Exception:
        text = ""
    name = type(error).__qualname__
    return f"{name}: {' '.join(text[:MESSAGE_CHARACTERS].splitlines())}" if text else name


def trace(places):
    own_files = {file for file in {file for file, _, _ in places} if is_own(file)}
    own = [place for place in places if place[0] in own_files]
    left_out = len(own) - FIRST_FRAMES - LAST_FRAMES
    if left_out <= 1:
        return "\n".join(map(show, own))
    return "\n".join([*map(show, own[:FIRST_FRAMES]), f"[{left_out} more calls]", *map(show, own[-LAST_FRAMES:])])


def is_own(file):
    return not file.startswith("/usr/local/lib/") and os.path.isfile(file)


def show(place):
    file, line, function = place
    heading = f'File "{cut(file.lstrip("/"), LINE_CHARACTERS)}", line {line}'
    if function is not None:
        heading += f", in {cut(function, LINE_CHARACTERS)}"
    text = cut(linecache.getline(file, line or 0).strip(), LINE_CHARACTERS)
    return f"{heading}\n  {text}" if text else heading


def cut(text, characters):
    return text if len(text) <= characters else text[: characters - 1] + "…"

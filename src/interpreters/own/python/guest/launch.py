"""Does what `python entry.py arguments` would do, in a Python that has already started."""

import sys

# Python itself has imported these before it reads a script, so no file of an interpreter's can take their place.
FIRST_MODULES = frozenset(sys.modules)

import array
import atexit
import builtins
import gc
import os
import random
import re
import types

import crash
import streams

MAILBOX_BYTES = 16 * 1024
LENGTH_BYTES = 4
RELATIVE_IMPORT = re.compile(rb"^[ \t]*from[ \t]+\.", re.MULTILINE)

# `engine.ts` puts the command line here, and takes the ending from here.
mailbox = array.array("B", bytes(MAILBOX_BYTES))


def main():
    view = memoryview(mailbox)
    length = int.from_bytes(view[:LENGTH_BYTES], "little")
    ending = run(str(view[LENGTH_BYTES:][:length], "utf-8").split("\0"))
    data = "\0".join(word.replace("\0", "") for word in ending).encode("utf-8", "replace")
    data = len(data).to_bytes(LENGTH_BYTES, "little") + data
    view[: len(data)] = data[:MAILBOX_BYTES]


def run(argv):
    """Gives an exit status, or the kind of a crash with its message and traceback."""
    sys.argv = argv
    sys.orig_argv = ["python", *argv]
    random.seed()
    library = dict(sys.modules)
    try:
        run_script("/" + argv[0])
        ending = ["0"]
    except SystemExit as stop:
        ending = [str(crash.status_of(stop))]
    except BaseException as error:
        ending = crash.describe(error, library)
    shut_down(library)
    return ending


def run_script(path):
    with open(path, "rb") as file:
        source = file.read()
    script = types.ModuleType("__main__")
    vars(script).update(__file__=path, __cached__=None, __builtins__=builtins, __annotations__={})
    folder = os.path.dirname(path)
    root = folder
    is_in_package = folder != "/" and (path.endswith("/__main__.py") or RELATIVE_IMPORT.search(source))
    while root != "/" and (os.path.isfile(root + "/__init__.py") or (is_in_package and root == folder)):
        root = os.path.dirname(root)

    # Such a file is meant for `python -m`. Any other may also import its package by name, as if that were installed.
    folders = [root, folder, "/"] if is_in_package else [folder, root, "/"]
    first, *others = dict.fromkeys(folders)
    sys.path.insert(0, first)
    make_way_for(first)
    sys.modules["__main__"] = script
    if is_in_package:
        script.__package__ = os.path.relpath(folder, root).replace("/", ".")
        __import__(script.__package__)
    sys.path += others
    exec(compile(source, path, "exec", dont_inherit=True), vars(script))


def make_way_for(folder):
    """An interpreter's own `token.py` or `ast/` must win over a module that is loaded only to save time."""
    for file_name in os.listdir(folder):
        name = file_name.removesuffix(".py")
        if name not in sys.modules or name in FIRST_MODULES or name in sys.builtin_module_names:
            continue
        if name != file_name or os.path.isfile(f"{folder}/{name}/__init__.py"):
            for loaded in [each for each in sys.modules if each.partition(".")[0] == name]:
                del sys.modules[loaded]


def shut_down(library):
    """Lets go of the interpreter's objects, so that files which it never closed are still written."""
    atexit._run_exitfuncs()
    streams.flush()
    for name in [each for each in sys.modules if each not in library or each == "__main__"]:
        del sys.modules[name]
    gc.collect()
    streams.flush()

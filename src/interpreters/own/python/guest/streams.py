"""The standard streams. Output is not buffered, so all of it is there at a prompt, at a limit and after a crash."""

import io
import sys


def flush():
    """An interpreter may have put a buffered stream of its own in place of a standard one."""
    for name in ("stdout", "stderr"):
        try:
            getattr(sys, name).flush()
        except (AttributeError, OSError, ValueError):
            pass


class Input(io.FileIO):
    def readinto(self, buffer):
        flush()
        return super().readinto(buffer)

    def readall(self):
        flush()
        return super().readall()


class Output(io.FileIO):
    @property
    def raw(self):
        """`sys.stdout.buffer.raw` is the usual way around a buffer."""
        return self


def install(name, fd, errors):
    raw = Input(fd, "r", closefd=False) if fd == 0 else Output(fd, "w", closefd=False)
    raw.name = f"<{name}>"
    binary = io.BufferedReader(raw) if fd == 0 else raw
    stream = io.TextIOWrapper(binary, "utf-8", errors, newline="\n", write_through=True)
    stream.mode = raw.mode[0]
    setattr(sys, name, stream)
    setattr(sys, f"__{name}__", stream)


install("stdin", 0, "surrogateescape")
install("stdout", 1, "surrogateescape")
install("stderr", 2, "backslashreplace")

"""What interpreters expect of a desktop and WASI lacks: a terminal, a command that clears it, and a second thread."""

import errno
import importlib.machinery
import os
import subprocess
import sys
import sysconfig
import threading
import time

TERMINAL_SIZE = os.terminal_size((80, 24))
# Every shell sets these, so interpreters use them unchecked.
VARIABLES = {"HOME": "/", "PWD": "/", "USER": "guest"}
# These only change how a terminal looks. The empty command turns colours on in Windows.
HARMLESS_COMMANDS = {"", "cls", "clear", "reset", "stty", "tput", "title", "color", "chcp", "mode", "pause"}
NOT_FOUND_STATUS = 127 << 8


def ignore(*_, **__):
    return 0


def read_key(*_):
    return sys.stdin.read(1)


def read_byte():
    """Windows gives a carriage return for Enter."""
    return sys.stdin.read(1).replace("\n", "\r").encode("utf-8", "surrogateescape")


def numbered(names):
    return {name: number for number, name in enumerate(names.split())}


TERMIOS_FLAGS = """
    IGNBRK BRKINT IGNPAR PARMRK INPCK ISTRIP INLCR IGNCR ICRNL IXON IXANY IXOFF OPOST ONLCR CSIZE CS8 PARENB
    ECHO ECHOE ECHOK ECHONL ECHOCTL ICANON IEXTEN ISIG NOFLSH TOSTOP TIOCGWINSZ FIONREAD
"""

# Input comes a line at a time whatever mode the terminal is put in, so setting a mode does nothing.
MODULES = {
    "termios": {
        **{name: 1 << bit for name, bit in numbered(TERMIOS_FLAGS).items()},
        **numbered("VINTR VQUIT VERASE VKILL VEOF VTIME VMIN"),
        **numbered("TCSANOW TCSADRAIN TCSAFLUSH"),
        **numbered("TCIFLUSH TCOFLUSH TCIOFLUSH"),
        **dict.fromkeys(["tcsetattr", "tcflush", "tcdrain"], ignore),
        "tcgetattr": lambda _: [0, 0, 0, 0, 0, 0, [b"\0"] * 32],
        "error": type("error", (Exception,), {}),
    },
    "fcntl": {**numbered("F_DUPFD F_GETFD F_SETFD F_GETFL F_SETFL"), "fcntl": ignore},
    "getch": dict.fromkeys(["getch", "getche"], read_key),
    "msvcrt": {
        **dict.fromkeys(["getch", "getche"], read_byte),
        **dict.fromkeys(["getwch", "getwche"], lambda: read_key().replace("\n", "\r")),
        "kbhit": lambda: True,
        "setmode": ignore,
    },
    "readline": {
        **dict.fromkeys(["parse_and_bind", "set_completer", "set_completer_delims", "set_history_length"], ignore),
        **dict.fromkeys(["add_history", "read_history_file", "write_history_file", "set_auto_history"], ignore),
    },
    "resource": {
        **numbered("RLIMIT_CPU RLIMIT_FSIZE RLIMIT_DATA RLIMIT_STACK RLIMIT_AS"),
        "RLIM_INFINITY": -1,
        "getrlimit": lambda _: (-1, -1),
        "setrlimit": ignore,
    },
}


class Finder:
    """This is asked last, so an interpreter's own `getch.py` wins."""

    def find_spec(self, name, *_):
        if name not in MODULES or (name == "msvcrt" and not knows_only_windows()):
            return None
        return importlib.machinery.ModuleSpec(name, self)

    def create_module(self, _):
        return None

    def exec_module(self, module):
        vars(module).update(MODULES[module.__name__])


def knows_only_windows():
    """Most code tries `msvcrt` to learn whether it is on Windows, and must be told that it is not."""
    frame = sys._getframe()
    while frame is not None and not os.path.isfile(frame.f_code.co_filename):
        frame = frame.f_back
    if frame is None:
        return False
    with open(frame.f_code.co_filename, "rb") as file:
        source = file.read()
    return b"msvcrt" in source and b"termios" not in source


def is_harmless(command):
    words = os.fsdecode(command).split() if isinstance(command, (str, bytes)) else list(command)
    return (words[0] if words else "") in HARMLESS_COMMANDS


def system(command):
    if is_harmless(command):
        return 0
    print(f"No other program can be started here: {command}", file=sys.stderr)
    return NOT_FOUND_STATUS


def run(args, *_, **__):
    if not is_harmless(args):
        raise OSError(errno.ENOTSUP, "No other program can be started here")
    return subprocess.CompletedProcess(args, 0)


def run_thread(thread):
    if not thread._started.is_set():
        thread._started.set()
        try:
            thread.run()
        except SystemExit:
            pass


def start_thread(thread):
    """Interpreters use a thread to get a deeper stack. A daemon may never end, so it runs only if it is joined."""
    if not thread.daemon:
        run_thread(thread)


def install():
    # Interpreters choose between Windows and Linux. Python's own settings are found by the real name, so they come first.
    sysconfig.get_config_vars()
    sys.platform = "linux"
    os.uname = lambda: os.uname_result(("Linux", "tarpit", "", "", "wasm32"))
    sys.meta_path.append(Finder())
    os.system = system
    os.getlogin = lambda: VARIABLES["USER"]
    os.get_terminal_size = lambda *_: TERMINAL_SIZE
    # This build scales processor time wrongly.
    time.process_time, time.process_time_ns = time.monotonic, time.monotonic_ns
    subprocess.run = run
    subprocess.call = lambda args, *_, **__: run(args).returncode
    threading.stack_size = ignore
    threading.Thread.start = start_thread
    threading.Thread.join = lambda thread, timeout=None: run_thread(thread)
    threading.Thread.is_alive = lambda _: False

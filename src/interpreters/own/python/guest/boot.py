"""The build runs this once, and saves the memory that it leaves. Each run then starts at `launch.main`."""

import gc
import os
import sys
import warnings

import launch
import stand_ins

# What interpreters import most often, and what those modules import when they are first used. Each costs every run
# some memory, and saves a run that needs it up to a tenth of a second.
PRELOADED = """
    __future__ argparse array ast bisect collections copy dataclasses decimal encodings.ascii encodings.latin_1
    encodings.unicode_escape encodings.utf_8_sig enum fractions functools getopt heapq itertools json locale logging
    math operator optparse pathlib random re shutil signal string struct textwrap time typing unicodedata
""".split()

for name in PRELOADED:
    __import__(name)
stand_ins.install()
# These are for an interpreter's author, and would be shown with every program's output.
warnings.simplefilter("ignore", SyntaxWarning)
warnings.simplefilter("ignore", DeprecationWarning)

# An interpreter may have files with the same names as the engine's.
for name, module in list(sys.modules.items()):
    if os.path.dirname(getattr(module, "__file__", "")) == sys.path[0] and name != "__main__":
        del sys.modules[name]
del sys.path_importer_cache[sys.path.pop(0)]
os.environ.clear()
os.environ.update(stand_ins.VARIABLES)

# The collector need never look at these objects again.
gc.collect()
gc.freeze()

address, length = launch.mailbox.buffer_info()
print(id(launch.main), id(()), address, length, flush=True)
os._exit(0)

"""Usage: guard.py PARENT PROGRAM ARGUMENTS...

Becomes the program, and has Linux tell it to checkpoint and stop if the process PARENT dies, as a
notebook's kernel does when it is restarted. SIGPIPE stays ignored, as Python leaves it, so that
the program outlives the reader of its log.
"""

import ctypes
import os
import signal
import sys

PR_SET_PDEATHSIG = 1

if __name__ == "__main__":
    ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGTERM))
    if os.getppid() == int(sys.argv[1]):
        try:
            os.execv(sys.argv[2], sys.argv[2:])
        except OSError as error:
            sys.exit(f"cannot start {sys.argv[2]}: {error.strerror}; install arcrt again")

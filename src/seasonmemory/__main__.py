import os
import sys

# `python -m` imports from the current folder first, and a study's folder may hold the user's own `random.py`.
if not sys.flags.safe_path and sys.path[0] == os.getcwd():
    del sys.path[0]

from seasonmemory.cli.app import main

main()

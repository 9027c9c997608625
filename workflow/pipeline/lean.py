"""`python -m weldlife.pipeline.lean MODULE ...` is `python -m MODULE ...`, with less looking for garbage.

That search, while the libraries load and again on the way out, is a fifth of the time of a small job.
"""

import gc
import runpy
import sys

if __name__ == "__main__":
    gc.set_threshold(100_000)
    del sys.argv[0]
    try:
        runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
    finally:
        gc.freeze()

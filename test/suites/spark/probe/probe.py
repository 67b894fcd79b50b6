"""Usage: probe.py FOLDER [ARGUMENT...]

Writes the bytes of each ARGUMENT to FOLDER/arguments as a line of hexadecimal.
Then runs as many tasks as the default parallelism. They hold their slots until FOLDER/release exists.
"""

import os
import sys
import time
from pathlib import Path

from pyspark import SparkContext

folder, *arguments = sys.argv[1:]
Path(folder, "arguments").write_text("".join(os.fsencode(argument).hex() + "\n" for argument in arguments))


def hold(_):
    while not Path(folder, "release").exists():
        time.sleep(0.1)


with SparkContext() as spark:
    spark.parallelize(range(spark.defaultParallelism)).foreach(hold)

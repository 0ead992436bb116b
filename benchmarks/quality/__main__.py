"""How good the rankings are: on networks beside meta paths, or on tables beside TF-IDF and Gower's mean.

python -m benchmarks.quality [PART_OF_A_NAME]
python -m benchmarks.quality --tables FOLDER [PART_OF_A_NAME]
"""

import argparse
from pathlib import Path

from benchmarks.quality import features, meta_paths

parser = argparse.ArgumentParser(prog="python -m benchmarks.quality", description=__doc__.splitlines()[0])
parser.add_argument("name", nargs="?", default="", help="Measure only the data whose name contains this.")
parser.add_argument("--tables", type=Path, metavar="FOLDER", help="Measure the public tables in this folder.")
arguments = parser.parse_args()
if arguments.tables:
    features.main(arguments.tables, arguments.name)
else:
    meta_paths.main(arguments.name)

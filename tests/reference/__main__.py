"""Reads rows from standard input, one JSON object a line, and prints them with their values computed."""

import json
import sys

from reference.rows import complete

for line in sys.stdin:
    print(json.dumps(complete(json.loads(line)), separators=(",", ":")), flush=True)

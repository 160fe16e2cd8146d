"""Runs checker/verify.py on each JSON string of standard input, and prints a line of JSON for each."""

import json
import sys

from verify import judge

for line in sys.stdin.buffer:
    is_valid, sentence = judge(json.loads(line).encode())
    print(json.dumps({"accepted": is_valid, "reason": sentence}))

import json
import sys

for line in sys.stdin:
    print(json.dumps({"y": json.loads(line)["x"] * 0.5}), flush=True)

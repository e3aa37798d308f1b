"""Asks a dashboard for what its page would, as often. A browser on the same cores would be measured too."""
import http.client
import json
import sys
import time

drawn_at = 0
connection = http.client.HTTPConnection("127.0.0.1", int(sys.argv[1]))


def get(path: str) -> bytes:
    connection.request("GET", path)
    return connection.getresponse().read()


for _ in range(3600):
    try:
        run = json.loads(get("/status?wait"))
        if run.get("drawn_at", 0) != drawn_at:
            drawn_at = run["drawn_at"]
            get("/figure?index=0")
        if run["state"] == "complete":
            sys.exit(0 if drawn_at == run["trials"] else "the last figure was not shown")
    except OSError:
        connection.close()
        time.sleep(1)
sys.exit("the run never ended")

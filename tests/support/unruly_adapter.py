"""An adapter for `words` that misbehaves on one request: python unruly_adapter.py MANNER [PID_FILE]"""

import json
import os
import subprocess
import sys
import time
from itertools import product

MANNER = sys.argv[1]
MARKUP = "</pre><script>document.title='ran'</script><img src=x> ]]> [bold]\x1b[2J\x00\ud800"


def leave_children():
    sleep = [sys.executable, "-S", "-c", "import time; time.sleep(100)"]
    children = [subprocess.Popen(sleep), subprocess.Popen(sleep, start_new_session=MANNER != "crash")]
    with open(sys.argv[2], "a") as file:
        print(os.getpid(), *(child.pid for child in children), file=file)


def misbehave(reply):
    if len(sys.argv) > 2:
        leave_children()
    if MANNER == "crash":
        sys.exit("the reason for the crash")
    if MANNER == "hang":
        time.sleep(100)
    while MANNER in ("flood", "flood-lines", "flood-stderr"):
        os.write(2 if MANNER == "flood-stderr" else 1, (b"x\n" if MANNER == "flood-lines" else b"xx") * 2**15)
    if MANNER == "chatter":
        print("2 states removed")
    if MANNER == "echo":
        print(json.dumps(request))
    if MANNER == "deep":
        print("[" * 100_000)
    return {
        "nan": reply | {"result": [[float("nan")]]},
        "shape": reply | {"result": {"words": []}},
        "wrong-id": reply | {"id": "other"},
        "no-field": {"id": reply["id"]},
        "two-fields": reply | {"error": "and a result"},
        "unsupported": {"id": reply["id"], "unsupported": "not today"},
        "markup": {"id": reply["id"], "error": MARKUP},
    }.get(MANNER, reply)


print("A banner before hello does no harm.")
for line in sys.stdin:
    request = json.loads(line)
    args, reply = request["args"], {"id": request["id"]}
    if request["op"] == "hello":
        reply["result"] = {
            "name": MARKUP if MANNER == "markup" else MANNER,
            "arithmetic": "float64",
            "ops": ["words"],
        }
    else:
        letters = range(1, args["parameters"] + 1)
        reply["result"] = [v for k in range(args["L"] + 1) for v in product(letters, repeat=k)]
        if args == {"parameters": 3, "L": 2} or MANNER == "always-hang":
            time.sleep(100 * (MANNER == "always-hang"))
            reply = misbehave(reply)
    print(json.dumps(reply), flush=True)

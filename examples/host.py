#!/usr/bin/env python3
"""A host for the IBM 2250: it draws a star, and erases each line that the light pen is pressed on.

    python3 host.py             starts `lightpen link ibm2250`, and works the pen itself
    python3 host.py HOST:PORT   joins `lightpen run --device ibm2250 --link-port PORT`, where the pen is yours

Set LIGHTPEN if the program is not on the PATH.
"""

import json
import math
import os
import socket
import subprocess
import sys

WRITE, SENSE, STOP, READ_MANUAL_INPUT, START = 0x01, 0x04, 0x07, 0x0E, 0x27
GSRT, GEVM, GTRU = "2A82", "2A02", "2AFF"
UNIT_CHECK, BLANKED = 0x02, 0x4000
ANGLES = [math.radians(144 * n) for n in range(6)]
CORNERS = [(512 + round(400 * math.sin(angle)), 512 + round(400 * math.cos(angle))) for angle in ANGLES]


class Link:
    def __init__(self, address=None):
        if address:
            host, port = address.rsplit(":", 1)
            self.reader = self.writer = socket.create_connection((host, int(port))).makefile("rw", encoding="utf-8")
        else:
            command = [os.environ.get("LIGHTPEN", "lightpen"), "link", "ibm2250"]
            self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")
            self.reader, self.writer = self.process.stdout, self.process.stdin

    def __call__(self, method, **params):
        self.writer.write(json.dumps({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}) + "\n")
        self.writer.flush()
        reply = json.loads(self.reader.readline() or sys.exit("the display has gone"))
        return reply["result"] if "result" in reply else sys.exit(reply["error"]["message"])


def draw(link, erased):
    """Write the buffer program and start it. Line n's four bytes are at address 4 + 4n; line 0 moves to the top."""
    lines = "".join(f"{4 * x | BLANKED * (n in erased):04X}{4 * y:04X}" for n, (x, y) in enumerate(CORNERS))
    link("command", code=STOP, data="0000")
    link("command", code=WRITE, data=GSRT + GEVM + lines + GTRU + "0000")
    link("command", code=START, data="0000")


def main(address=None):
    link, erased = Link(address), {0}
    draw(link, erased)
    while len(erased) < len(CORNERS):
        if not address:
            (x0, y0), (x1, y1) = CORNERS[len(erased) - 1:len(erased) + 1]
            link("pen")
            link("pen", x=(x0 + x1) / 2, y=(y0 + y1) / 2, switch=True)
        for event in link("run", us=50_000)["events"]:
            if event["event"] != "interrupt" or event["console"] != 0:
                continue
            if event["status"] & UNIT_CHECK:
                sense = link("command", code=SENSE, count=4)["data"]
                line = int(sense[4:], 16) // 4 - 1
                print(f"line {line} erased", flush=True)
                erased.add(line)
                draw(link, erased)
            else:
                print("key", link("command", code=READ_MANUAL_INPUT, count=3)["data"], flush=True)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:2])
    except (OSError, ValueError) as error:
        sys.exit(f"host.py: {error}\n\n{__doc__}")
    except KeyboardInterrupt:
        pass

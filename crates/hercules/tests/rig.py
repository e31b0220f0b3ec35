"""A real Hercules and a real display, in a scratch folder and on loopback.

LIGHTPEN_DIR names the folder with lightpen and libhdt2250.so (default: target/debug); HERCULES names the program.
"""

import json
import os
import re
import shutil
import socket
import struct
import subprocess
import threading
import time
from dataclasses import dataclass
from pathlib import Path

CRATE = Path(__file__).resolve().parent.parent
BIN = Path(os.environ.get("LIGHTPEN_DIR", CRATE / "../../target/debug")).resolve()
HERCULES = os.environ.get("HERCULES", "hercules")
PATIENCE = 30

CD, CC, SLI, SKIP = 0x80, 0x40, 0x20, 0x10


def until(condition, what):
    """Return the condition's first true value."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what() if callable(what) else what}")
        time.sleep(0.002)
    return value


class Process:
    """A program and all that it has printed."""

    def __init__(self, command, **options):
        self.lines = []
        # Hyperion quits at the end of its input, so that stays open.
        streams = dict(stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.process = subprocess.Popen(command, text=True, errors="replace", **streams, **options)
        threading.Thread(target=self._collect, daemon=True).start()

    def _collect(self):
        with self.process.stdout as output:
            for line in output:
                self.lines.append(line)
        self.process.stdin.close()

    def said(self, pattern, since=0):
        return [match for line in self.lines[since:] if (match := re.search(pattern, line))]

    def expect(self, pattern, since=0):
        return until(lambda: self.said(pattern, since), lambda: f"{pattern} in:\n{''.join(self.lines[-40:])}")[0]

    def kill(self):
        self.process.kill()
        self.process.wait()


class Link:
    """A client of the link port, which plays the operator and watches the screen."""

    def __init__(self, port):
        with socket.create_connection(("127.0.0.1", port), PATIENCE) as connection:
            self.stream = connection.makefile("rw")
        self.events = []

    def __call__(self, method, **params):
        print(json.dumps({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}), file=self.stream, flush=True)
        reply = json.loads(self.stream.readline())
        assert "result" in reply, reply
        self.events += reply["result"].get("events", [])
        return reply["result"]

    def take_event(self, name):
        def find():
            self("run", us=2000)
            return next((event for event in self.events if event["event"] == name), None)

        event = until(find, f"the event {name}")
        self.events.remove(event)
        return event

    def drawn(self):
        """Return the elements of three refreshes."""
        self("run", us=0)
        self("trace", on=True)
        drawn = self("run", us=75_000)["drawn"]
        self("trace", on=False)
        return drawn

    def screen(self):
        """Return the text without its spaces, and the lit vectors."""
        drawn = self.drawn()
        characters = {element["address"]: element["code"] for element in drawn if element["kind"] == "char"}
        text = bytes(code for _, code in sorted(characters.items())).decode("cp037")
        return text, {(*element["from"], *element["to"]) for element in drawn if element["kind"] == "vector"}

    def expect_text(self, text):
        """Wait until the screen shows it, and return the vectors."""
        until(lambda: text.replace(" ", "") in self.screen()[0], lambda: f"{text!r} in {self.screen()[0]!r}")
        return until(lambda: (screen := self.screen())[0] and screen[1], "a whole refresh")

    def close(self):
        self.stream.close()


class Display(Process):
    def __init__(self, port=0, consoles=1, device="ibm2250"):
        options = ["--device", device, "--consoles", str(consoles), "--link-port", str(port)]
        super().__init__([BIN / "lightpen", "run", "--no-open", "--port", "0", *options])
        self.port = int(self.expect(r"^link: .*:(\d+)")[1])
        self.link = Link(self.port)

    def kill(self):
        super().kill()
        self.link.close()


class Hercules(Process):
    """Takes its commands through a named pipe that stands in for its start-up script."""

    def __init__(self, folder, devices):
        self.folder = Path(folder)
        shutil.copy(BIN / "libhdt2250.so", self.folder / "hdt2250.so")
        lines = ["ARCHMODE S/370", "MAINSIZE 2", "NUMCPU 1", "LDMOD ./hdt2250.so", *devices, ""]
        (self.folder / "test.cnf").write_text("\n".join(lines))
        script = self.folder / "test.rc"
        script.unlink(missing_ok=True)
        os.mkfifo(script)
        self.script = os.open(script, os.O_RDWR)
        super().__init__([HERCULES, "-d", "-f", "test.cnf"], cwd=folder, env={**os.environ, "HERCULES_RC": "test.rc"})

    def send(self, text):
        os.write(self.script, text.encode() + b"\n")

    def command(self, text, answer):
        since = len(self.lines)
        self.send(text)
        return self.expect(answer, since)

    def load(self, name, address=0):
        self.command(f"loadcore {name} {address:X}", "HHCPN113I|HHC02249I")

    def restart(self):
        """Return how long the log was before."""
        since = len(self.lines)
        self.command("restart", "HHCPN038I|HHC02228I")
        return since

    def storage(self, address, length):
        """Return some of main storage. The CPU must be stopping or stopped."""
        path = self.folder / "core.bin"
        path.unlink(missing_ok=True)
        save = f"savecore core.bin {address:X} {address + length - 1:X}"
        until(lambda: self.command(save, "(HHCPN170I|HHC02249I)|not stopped")[1], "the CPU to stop")
        return path.read_bytes()

    def quit(self):
        self.send("quit")
        return self.process.wait(PATIENCE)

    def kill(self):
        if self.script is not None:
            super().kill()
            os.close(self.script)
            self.script = None


def assemble(source, folder):
    subprocess.run([CRATE / "guest/assemble", source, Path(folder) / "guest.bin"], check=True)


@dataclass
class Result:
    #: Of the CSW that ended the channel program. `ccws` is how many CCWs it got through.
    status: int
    incorrect_length: bool
    residual: int
    ccws: int
    #: What each CCW's area holds afterwards, in hexadecimal. A read's starts as EE.
    data: list
    #: The unsolicited interrupts meanwhile, as (device, status).
    attentions: list
    microseconds: float

    @property
    def ending(self):
        return self.status, self.incorrect_length, self.residual, self.ccws


class Exerciser(Hercules):
    """Hercules with exerciser.s. A CCW is (code, hex data or a count, flags)."""

    JOB, PROGRAM, DATA = 0x800, 0x1000, 0x2000

    def __init__(self, folder, devices):
        assemble(CRATE / "tests/exerciser.s", folder)
        super().__init__(folder, devices)
        self.load("guest.bin")

    def begin(self, *ccws, device=0xE0, times=1, attentions=0, poll=False):
        program, data, self.areas = b"", b"", []
        for code, content, *flags in ccws:
            area = bytes.fromhex(content) if isinstance(content, str) else b"\xee" * content
            program += struct.pack(">IBxH", code << 24 | self.DATA + len(data), sum(flags), len(area))
            self.areas.append(slice(self.DATA - self.JOB + len(data), self.DATA - self.JOB + len(data + area)))
            data += area
        job = struct.pack(">5I", device, self.PROGRAM, times if ccws else 0, attentions, poll)
        image = (job.ljust(self.PROGRAM - self.JOB, b"\0") + program).ljust(self.DATA - self.JOB, b"\0") + data
        (self.folder / "job.bin").write_bytes(image)
        self.load("job.bin", self.JOB)
        self.length, self.since = len(image), self.restart()

    def finish(self):
        self.expect("HHCCP011I|HHC00809I", self.since)
        core = self.storage(self.JOB, self.length)
        logged, began, finished, address, status, channel, residual = struct.unpack_from(">20xIQQIBBH", core)
        assert finished, "the guest failed:\n" + "".join(self.lines[self.since:])
        attentions = list(struct.iter_unpack(">HBx", core[48:48 + logged]))
        data = [core[area].hex().upper() for area in self.areas]
        assert channel & ~0x40 == 0, f"channel status {channel:02X}"
        ccws = (address - self.PROGRAM) // 8
        return Result(status, channel == 0x40, residual, ccws, data, attentions, (finished - began) / 4096)

    def run(self, *ccws, **options):
        self.begin(*ccws, **options)
        return self.finish()

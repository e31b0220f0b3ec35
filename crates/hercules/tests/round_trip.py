"""Measures a channel command by the guest's own clock: through Hercules and the module to the display, and back."""

import statistics
import tempfile
from contextlib import ExitStack

from rig import CC, SLI, Display, Exerciser

BATCHES, TIMES = 21, 200
PICTURE = "2A82" + "2A02" + "0100010001400140" * 511 + "2AFF0000"
PROGRAMS = {
    "Read Manual Input": [(0x0E, 3)],
    "Stop, Write Buffer of 4 KiB, Start": [(0x07, "0000", CC), (0x01, PICTURE, CC, SLI), (0x27, "0000")],
}

with ExitStack() as stack:
    folder = stack.enter_context(tempfile.TemporaryDirectory())
    display = Display()
    stack.callback(display.kill)
    guest = Exerciser(folder, [f"00E0 2250 127.0.0.1:{display.port}"])
    stack.callback(guest.kill)
    for name, program in PROGRAMS.items():
        times = TIMES // len(program) ** 2
        results = [guest.run(*program, times=times) for _ in range(BATCHES)]
        assert all(result.status == 0x0C for result in results), results
        means = [result.microseconds / times for result in results]
        print(
            f"{name}: {statistics.median(means):.0f} µs from Start I/O to its interrupt "
            f"(the median of {BATCHES} means of {times}; they run from {min(means):.0f} to {max(means):.0f})"
        )

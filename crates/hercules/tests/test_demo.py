"""The demonstration guest, with the pen and the keys worked over the link."""

import os
import signal
import subprocess
import tempfile
import unittest

from rig import BIN, CRATE, HERCULES, PATIENCE, Display, Hercules, Link, Process, assemble, until

JOURNAL, ENTRY = 0x2000, 32
#: The rose's first line runs from its top to the next of eleven corners, on a circle of 1250/4 about (512, 575).
FIRST_LINE = (512, 887, 681, 838)


def entry(status, manual="", sense="", position="", name=b""):
    fields = [bytes.fromhex(status), bytes.fromhex(manual).ljust(3, b"\0"), bytes.fromhex(sense).ljust(4, b"\0")]
    return (b"".join(fields) + bytes.fromhex(position).ljust(8, b"\0") + name).ljust(ENTRY, b"\0").hex()


class Demo(unittest.TestCase):
    def display(self, port=0):
        display = Display(port)
        self.addCleanup(display.kill)
        return display

    def test_it_answers_the_operator_and_outlives_the_display(self):
        folder = self.enterContext(tempfile.TemporaryDirectory())
        subprocess.run([BIN / "lightpen", "asm", CRATE / "guest/picture.s", "-o", f"{folder}/picture.bin"], check=True)
        assemble(CRATE / "guest/demo.s", folder)
        display = self.display()
        hercules = Hercules(folder, [f"00E0 2250 127.0.0.1:{display.port}"])
        self.addCleanup(hercules.kill)
        hercules.load("guest.bin")
        hercules.restart()

        link = display.link
        whole = link.expect_text("READY.")
        self.assertEqual(len(whole), 55 + 1)
        link("pen", x=596, y=862, switch=True)
        self.assertEqual(link.expect_text("LINE 01 TO 0681,0838 IS GONE."), whole - {FIRST_LINE})
        link("overlay", code=21)
        link("key", key="PF9")
        link.expect_text("KEY 09 WITH OVERLAY 021.")
        self.assertEqual(link("panel")["lit"], [9])

        display.kill()
        hercules.expect("LPN002W")
        link = self.display(display.port).link
        self.assertEqual(link.expect_text("KEY 09"), whole - {FIRST_LINE})
        self.assertEqual(link("panel")["lit"], [9])

        until(lambda: any(element["kind"] == "cursor" for element in link.drawn()), "the cursor")
        for key in [*"ADX", "BACKSPACE", "A", "END"]:
            link("key", key=key)
        link.expect_text("HELLO, ADA (CURSOR AT 04)")
        link.take_event("alarm")
        link("key", key="PF0")
        self.assertEqual(link.expect_text("PUTS EVERY LINE BACK"), whole)

        hercules.send("stop")
        field = int.from_bytes(hercules.storage(0x1006, 2), "big")
        journal = bytearray(hercules.storage(JOURNAL, 7 * ENTRY))
        # Character Mode depends on where in the refresh the guest stopped the display to find the cursor.
        journal[4 * ENTRY + 5] &= ~0x20
        self.assertEqual(
            [journal[at:at + ENTRY].hex() for at in range(0, len(journal), ENTRY)],
            [
                entry("04"),
                entry("82", sense="00800012", position=f"{681 * 4:04X}{838 * 4:04X}"),
                entry("80", manual="400915"),
                entry("04"),
                entry("80", manual="A00000", sense=f"0000{field + 4:04X}", name="ADA".ljust(16).encode("cp037")),
                entry("80", manual="4000FF"),
                entry("00"),
            ],
        )
        self.assertEqual(len(hercules.said("LPN002W")), 1)

    def test_one_command_starts_it_all(self):
        settings = {**os.environ, "LIGHTPEN_DIR": str(BIN), "HERCULES": f"{HERCULES} -d"}
        script = Process([CRATE / "guest/run", "--no-open", "--port", "0"], env=settings, start_new_session=True)
        self.addCleanup(script.process.wait, PATIENCE)
        self.addCleanup(os.killpg, script.process.pid, signal.SIGHUP)
        link = Link(int(script.expect(r"^link: .*:(\d+)")[1]))
        self.addCleanup(link.close)
        link.expect_text("A SYSTEM/370 ON THE LINE")

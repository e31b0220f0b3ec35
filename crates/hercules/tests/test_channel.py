"""Channel programs and attentions, through a real Hercules to four 2250s."""

import struct
import tempfile
import unittest
from collections import Counter

from rig import CC, CD, SKIP, SLI, Display, Exerciser, until

WRITE, READ, NOP, SENSE, READ_CURSOR, STOP, ALARM, MANUAL, INSERT, READ_XY, LAMPS, REMOVE, START = (
    0x01, 0x02, 0x03, 0x04, 0x06, 0x07, 0x0B, 0x0E, 0x0F, 0x12, 0x1B, 0x1F, 0x27)
DONE, UNIT_CHECK, ATTENTION, STOPPED = 0x0C, 0x02, 0x80, 0x82
GSRT, GEOS, GNOP2 = "2A82", "2A81", "2A80"
#: A line from (100, 100) to (900, 100), whose data is at 8.
LINE = GSRT + "2A02" + "41900190" + "0E100190" + "2AFF0000"
#: Increments of (8, 0), (-16, 0), (8, 8) and (0, -16).
PROBES = "1100", "E100", "1110", "01E0"


def show(program, address="0000"):
    return (STOP, address, CC), (WRITE, program, CC, SLI), (START, address)


class Channel(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = cls.enterClassContext(tempfile.TemporaryDirectory())
        cls.display = Display(consoles=4)
        cls.addClassCleanup(cls.display.kill)
        cls.guest = Exerciser(folder, [f"00E{n} 2250 127.0.0.1:{cls.display.port} {n}" for n in range(4)])
        cls.addClassCleanup(cls.guest.kill)
        cls.hyperion = not cls.guest.said("HHCPN113I")

    def setUp(self):
        self.link, self.io = self.display.link, self.guest.run
        self.link("restart")
        self.link("run", us=0)
        self.link.events.clear()

    def read(self, code, count, **options):
        result = self.io((code, count), **options)
        self.assertEqual(result.ending, (DONE, False, 0, 1))
        return result.data[0]

    def peek(self, address, count):
        return self.io((STOP, address, CC), (READ, count, SLI)).data[1]

    def click(self, console=0):
        self.link("pen", console=console, x=500, y=100, switch=True)
        self.link.take_event("interrupt")
        self.link("pen", console=console)

    def test_a_command_chain_draws(self):
        self.assertEqual(self.io(*show(LINE)).ending, (DONE, False, 0, 3))
        self.assertEqual(until(lambda: self.link.screen()[1], "a picture"), {(100, 100, 900, 100)})
        self.assertEqual(self.peek("0008", 4), "0E100190")

    def test_the_buffer_commands_need_sli_and_the_2840_is_released_without_it(self):
        for ccw in (WRITE, "1234", CC), (READ, 2, CC):
            self.assertEqual(self.io((STOP, "0000", CC), ccw, (START, "0000")).ending, (DONE, True, 0, 2))
            self.assertRegex(self.link("log")["entries"][-1]["text"], "^Halt I/O")

    def test_counts_that_are_too_long_or_too_short(self):
        self.assertEqual(self.io((MANUAL, 5)).ending, (DONE, True, 2, 1))
        self.assertEqual(self.io((MANUAL, 5, SLI, CC), (READ_XY, 2)).ending, (DONE, True, 0, 2))
        self.io((STOP, "0123"))
        long, short = self.io((SENSE, 6, SLI)), self.io((SENSE, 3))
        self.assertEqual((long.ending, long.data), ((DONE, False, 2, 1), ["00000123EEEE"]))
        self.assertEqual((short.ending, short.data), ((DONE, True, 0, 1), ["000001"]))
        self.assertEqual(self.io((LAMPS, "8000")).ending, (DONE, True, 0, 1))
        if not self.hyperion:  # Its channel works out a write's residual count by itself, as 0.
            self.assertEqual(self.io((STOP, "00000000")).ending, (DONE, True, 2, 1))

    def test_immediate_commands(self):
        result = self.io((NOP, 1, CC), (ALARM, 2, CC, SLI), (LAMPS, "40000001", CC), (ALARM, 2, SLI))
        self.assertEqual(result.ending, (DONE, False, 2, 4))
        self.assertEqual(self.link.take_event("lamps")["lit"], [1, 31])
        self.assertEqual([event["event"] for event in self.link.events], ["alarm", "alarm"])

    def test_data_chains_split_any_command(self):
        result = self.io((STOP, "01", CD), (0xFF, "02", CC), (WRITE, "C1", CD), (0xFF, "C2C3", CD), (0xFF, "C4", SLI))
        self.assertEqual(result.ending, (DONE, False, 0, 5))
        result = self.io((STOP, "0102", CC), (READ, 1, CD), (0xFF, 2, CD, SKIP), (0xFF, 1, SLI))
        self.assertEqual((result.ending, result.data[1:]), ((DONE, False, 0, 4), ["C1", "EEEE", "C4"]))
        result = self.io((SENSE, 3, CD), (0xFF, 1))
        self.assertEqual((result.ending, result.data), ((DONE, False, 0, 2), ["000001", "06"]))

    def test_a_data_chain_that_outlasts_its_command(self):
        for code, length in (SENSE, 4), (READ_XY, 4), (MANUAL, 3):
            result = self.io((code, length, CD), (0xFF, 2))
            self.assertEqual((result.ending, result.data[1]), ((DONE, True, 2, 2), "EEEE"))
            self.assertEqual(self.io((code, length + 1, CD), (0xFF, 2)).ending, (DONE, True, 1, 1))

    def test_a_write_longer_than_one_ccw_wraps_around_the_buffer(self):
        result = self.io((STOP, "0000", CC), (WRITE, "11" * 0xFFFF, CD), (0xFF, "223344", SLI))
        self.assertEqual(result.ending, (DONE, False, 0, 3))
        self.assertEqual(self.peek("7FFE", 5), "1122334411")

    def test_the_cursor_is_found_and_removed(self):
        self.io((STOP, "0205", CC), (INSERT, 2, SLI))
        find = (STOP, "0200", CC), (READ_CURSOR, 16, SLI, SKIP)
        self.assertEqual(self.io(*find).ending, (DONE, False, 10, 2))
        self.assertEqual(self.read(SENSE, 4), "00000206")
        self.assertEqual(self.io((STOP, "0205", CC), (REMOVE, 2, SLI, CC), *find).ending, (DONE, False, 0, 4))

    def test_a_unit_check_keeps_its_sense_bytes_while_another_console_works(self):
        self.io(*show(LINE))
        for ccw, sense in ((WRITE, "00", SLI, CC), "8200"), ((0xE4, 7, SLI, CC), "8200"):
            result = self.io(ccw, (ALARM, 1, SLI))
            self.assertEqual((result.status, result.ccws), (UNIT_CHECK, 1))
            self.io((STOP, "0000"), device=0xE1)
            self.assertEqual(self.read(SENSE, 4)[:4], sense)
        self.link("fault", kind="write_data")
        self.assertEqual(self.io(*show(LINE)).ending, (DONE | UNIT_CHECK, False, 0, 1))
        self.assertEqual(self.read(SENSE, 4)[:4], "2000")

    def test_keys_come_once_each_and_in_order(self):
        for key in "PF3", "PF30", "PF4":
            self.link("key", key=key)
        heard = []
        for count, bytes_read in enumerate(["4003FF", "401EFF", "4004FF"], 1):
            heard += self.io(attentions=count - len(heard)).attentions
            result = self.io((MANUAL, 3))
            heard += result.attentions
            self.assertEqual(result.data, [bytes_read])
        self.assertEqual(heard, [(0xE0, ATTENTION)] * 3)
        self.assert_quiet()

    def assert_quiet(self):
        self.link("run", us=100_000)
        self.assertEqual(self.io((NOP, 1), times=3).attentions, [])

    def test_four_pens_at_once(self):
        for n in range(4):
            self.io(*show(GNOP2 * n + LINE[:-4] + f"0{n}00", f"0{n}00"), device=0xE0 + n)
        for n in range(4):
            self.link("pen", console=n, x=500, y=100, switch=True)
        heard, sensed = [], {}
        while len(sensed) < 4:
            heard += [] if len(heard) > len(sensed) else self.io(attentions=1).attentions
            device, status = heard[len(sensed)]
            result = self.io((SENSE, 4, CC), (READ_XY, 4), device=device)
            heard += result.attentions
            sensed[device] = status, *result.data
        for n in range(4):
            self.link("pen", console=n)
        self.assertEqual(sensed, {0xE0 + n: (STOPPED, f"00800{n}{8 + 2 * n:02X}", "0E100190") for n in range(4)})
        self.assertEqual(len(heard), 4)
        self.assert_quiet()

    def test_sense_bytes_outlast_commands_that_overtake_their_attention(self):
        self.io(*show(LINE))
        self.click()
        heard = self.io(*show(GNOP2 + GEOS), poll=True).attentions
        self.link.take_event("interrupt")
        result = self.io((STOP, "0000", CC), (READ_CURSOR, 3, SLI, SKIP, CC), (SENSE, 4), poll=True)
        self.assertEqual(result.data[2], "00000003")
        heard += result.attentions
        for count, sense in (1, "00800008"), (2, "00400004"):
            heard += self.io(attentions=count - len(heard)).attentions
            result = self.io((SENSE, 4))
            heard += result.attentions
            self.assertEqual(result.data, [sense])
        self.assertEqual(heard, [(0xE0, STOPPED)] * 2)
        self.assert_quiet()

    def test_an_attention_reaches_a_guest_that_keeps_the_device_busy(self):
        self.guest.begin((LAMPS, "80000000"), times=10**9)
        self.link.take_event("lamps")
        self.link("key", key="END")
        self.assertEqual(self.guest.finish().attentions, [(0xE0, ATTENTION)])
        self.assertEqual(self.read(MANUAL, 3), "A00000")
        self.assert_quiet()

    def test_a_polling_guest_keeps_a_whole_picture_and_a_pen_that_tracks(self):
        # 150 long lines take 15 ms. Then a point at 260, and four around it that each move it when the pen sees them.
        lines = GSRT + "2A02" + "000000000FFC0000" * 75
        probes = "".join(f"2A04{step}2AFD{0x274 + 12 * n:04X}2AEA0260" for n, step in enumerate(PROBES))
        self.io(*show(lines + "2A85" + "2A00" + "08000800" + "2A86" + "2A83" + probes + "2AFF0000"))
        self.link("pen", x=512, y=512)
        self.guest.begin((STOP, "0260", CC), (READ, 4, CC, SLI), (START, "0000"), times=10**9)
        until(lambda: len(self.link("log")["entries"]) > 30, "some polls")
        self.link("run", us=0)
        self.link("trace", on=True)
        self.link("pen", x=592, y=512, glide_us=1_000_000)
        drawn = self.link("run", us=1_300_000)["drawn"]
        self.link("trace", on=False)
        self.link("pen")
        self.link("key", key="END")
        x, y = struct.unpack(">2H", bytes.fromhex(self.guest.finish().data[1]))
        self.assertEqual(self.read(MANUAL, 3), "A00000")
        self.assertLessEqual(max(abs(x // 4 - 592), abs(y // 4 - 512)), 12)
        # The trace begins and ends in the middle of a picture.
        counts = Counter(element["address"] for element in drawn)
        self.assertLessEqual(counts[4] - counts[0x260], 1)
        self.assertGreater(counts[0x260], 10)

    def test_a_disabled_2250_requires_intervention(self):
        self.link("switch", console=2, name="enable", on=False)
        for _ in range(2):
            self.assertEqual(self.io((ALARM, 1, SLI), device=0xE2).status, UNIT_CHECK)
            self.assertEqual(self.read(SENSE, 4, device=0xE2), "40000000")
        self.assertEqual(len(self.guest.said("console 2 is not ready: .*disabled")), 1)
        self.link("switch", console=2, name="enable", on=True)
        self.assertEqual(self.io(attentions=1).attentions, [(0xE2, 0x04)])
        self.assertEqual(self.io((ALARM, 1, SLI), device=0xE2).status, DONE)

    def test_jumps_endless_search_does_not_hang_hercules(self):
        self.io(*show(GSRT + "2A44C1C2" + "2AFF0000")[:2], (STOP, "0004", CC), (INSERT, 1, SLI, CC), (START, "0000"))
        self.link("key", key="JUMP")
        until(lambda: self.link("panel")["searching"], "the search")
        self.assertEqual(self.io((STOP, "0000")).status, UNIT_CHECK)
        self.assertEqual(self.read(SENSE, 4), "40000000")
        self.guest.expect("JUMP finds no unprotected field")
        self.link("switch", name="enable", on=False)
        until(lambda: not self.link("panel")["display"]["ready"], "the 2250 to be disabled")
        self.link("switch", name="enable", on=True)
        self.assertEqual(self.io(attentions=1).attentions, [(0xE0, 0x04)])
        self.assertEqual(self.io((STOP, "0000")).status, DONE)

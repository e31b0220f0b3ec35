"""Either side starts first, stops, stalls or is set up wrongly."""

import socket
import tempfile
import time
import unittest

from rig import CC, SLI, Display, Exerciser, until

ALARM, SENSE, MANUAL = (0x0B, 1, SLI), (0x04, 4), (0x0E, 3)
DONE, UNIT_CHECK = 0x0C, 0x02
SHOW = (0x07, "0000", CC), (0x01, "2A82" + "2A02" + "41900190" + "0E100190" + "2AFF0000", CC, SLI), (0x27, "0000")
POLL = (0x07, "0004", CC), (0x02, 4, CC, SLI), (0x27, "0000")
READY, KEY = (0xE0, 0x04), (0xE0, 0x80)


class Outages(unittest.TestCase):
    def setUp(self):
        self.folder = self.enterContext(tempfile.TemporaryDirectory())

    def display(self, *arguments, **options):
        display = Display(*arguments, **options)
        self.addCleanup(display.kill)
        return display

    def guest(self, port):
        guest = Exerciser(self.folder, [f"00E0 2250 127.0.0.1:{port}"])
        self.addCleanup(guest.kill)
        return guest

    def assert_intervention_required(self, guest):
        for _ in range(2):
            self.assertEqual(guest.run(ALARM).status, UNIT_CHECK)
            sense = guest.run(SENSE)
            self.assertEqual((sense.status, sense.data), (DONE, ["40000000"]))

    def assert_recovers(self, guest):
        self.assertEqual(guest.run(attentions=1).attentions, [READY])
        self.assertEqual(guest.run(ALARM).status, DONE)

    def test_hercules_starts_first_and_the_display_comes_and_goes(self):
        first = self.display()
        first.kill()
        guest = self.guest(first.port)
        for outages, cause in enumerate(["refused", "closed|reset"], 1):
            self.assert_intervention_required(guest)
            display = self.display(first.port)
            self.assert_recovers(guest)
            complaints = guest.said("LPN002W.*")
            self.assertEqual(len(complaints), outages)
            self.assertRegex(complaints[-1][0], cause)
            guest.command("devlist", f"00E0.*:{first.port} console 0 ready")
            display.kill()
        self.assertEqual(guest.quit(), 0)

    def test_a_key_pressed_while_hercules_was_away_is_not_lost(self):
        display = self.display()
        guest = self.guest(display.port)
        self.assertEqual(guest.run(ALARM).status, DONE)
        guest.kill()
        display.link("key", key="PF7")
        display.link.take_event("interrupt")
        guest = self.guest(display.port)
        self.assertEqual(guest.run(attentions=1).attentions, [KEY])
        self.assertEqual(guest.run(MANUAL).data, ["4007FF"])

    def test_the_guest_waits_out_a_long_pause_and_the_debuggers_steps(self):
        display = self.display()
        guest = self.guest(display.port)
        guest.run(*SHOW)
        guest.begin(*POLL, times=100)
        until(lambda: len(display.link("log")["entries"]) > 30, "some polls")

        def pause_between_polls():
            # Within a poll the guest has stopped the display, and then there is no next refresh to step to.
            display.link("resume")
            display.link("run", us=3000)
            display.link("pause")
            return not display.link("panel").get("stopped")

        until(pause_between_polls, "a pause while the display runs")
        guest.expect("LPN005I")
        for count in 1, -1, -1:
            display.link("step", by="refresh", count=count)
        display.link("resume")
        self.assertEqual(guest.finish().ending, (DONE, False, 0, 3))
        self.assertEqual(guest.said("LPN002W"), [])
        reads = [entry for entry in display.link("log")["entries"] if entry["text"].startswith("Read Buffer")]
        self.assertEqual(len(reads), 100)

    def test_hercules_quits_while_the_guest_waits(self):
        display = self.display()
        guest = self.guest(display.port)
        display.link("pause")
        guest.begin(*SHOW)
        time.sleep(0.3)
        self.assertEqual(guest.said("HHCCP011I|HHC00809I", guest.since), [])
        self.assertEqual(guest.quit(), 0)

    def test_a_system_reset_in_hyperion_resets_the_2840(self):
        display = self.display()
        guest = self.guest(display.port)
        if guest.said("HHCPN113I"):
            self.skipTest("3.13 tells a module nothing of a reset")
        guest.run(*SHOW)
        for key in "PF7", "END":
            display.link("key", key=key)
            display.link.take_event("interrupt")
        guest.send("sysreset")
        until(lambda: display.link("panel").get("stopped"), "the display to stop")
        result = guest.run(MANUAL, times=3)
        self.assertEqual((result.attentions, result.data), ([], ["000000"]))

    def test_the_log_names_what_is_set_up_wrongly(self):
        display, other = self.display(), self.display(device="ta22")
        guest = self.guest(other.port)
        guest.expect('LPN002W.*the machine is "ta22"')
        self.assert_intervention_required(guest)
        guest.command("attach 00E1 2250 2250", 'LPN003E.*"2250" is not HOST:PORT')
        guest.command(f"attach 00E1 2250 127.0.0.1:{display.port} 2", "LPN002W.*no console 2")
        with socket.create_server(("127.0.0.1", 0)) as stranger:
            guest.send(f"attach 00E2 2250 127.0.0.1:{stranger.getsockname()[1]}")
            with stranger.accept()[0] as connection:
                connection.sendall(b"220 %s%s%n ready\r\n")
                guest.expect("LPN002W.*not lightpen's link port")
        guest.command(f"devinit 00E0 127.0.0.1:{display.port}", "LPN001I")
        self.assertEqual(guest.run(ALARM).status, DONE)

    def test_a_device_that_takes_a_detached_2250s_place_gets_none_of_its_attentions(self):
        display = self.display()
        guest = self.guest(display.port)
        guest.send("define 00E0 00E5")
        display.link("key", key="END")
        self.assertEqual(guest.run(attentions=1).attentions, [(0xE5, 0x80)])
        guest.send("detach 00E5")
        guest.command("attach 00E5", "(?i)missing|invalid")
        display.link.events.clear()
        display.link("key", key="PF7")
        display.link.take_event("interrupt")
        display.link("run", us=100_000)
        guest.send("attach 00E5 1403 printer.txt")
        guest.command("devlist", "00E5 1403")
        self.assertEqual(guest.run((0x03, 1, SLI), device=0xE5, times=3).attentions, [])

"""Our DXF against ezdxf's, both ways. LIGHTPEN names the binary (default: target/debug/lightpen)."""

import json
import math
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import ezdxf
from ezdxf import path, recover

ROOT = Path(__file__).resolve().parents[2]
LIGHTPEN = os.environ.get("LIGHTPEN", ROOT / "target/debug/lightpen")

ENTITIES = [
    {"type": "dot", "at": [1, 2]},
    {"type": "line", "from": [0, 0], "to": [50.8, -12.7], "style": "thin", "category": "Maß"},
    {"type": "circle", "centre": [600000.5, 20], "radius": 6.35, "style": "centre", "category": "MASS/2"},
    {"type": "arc", "centre": [5, 5], "radius": 9, "start": 300, "sweep": 100, "style": "dashed", "category": "maß"},
    {"type": "polystring", "points": [[0, 0], [9, 0], [9, 7]], "closed": True},
    {"type": "text", "at": [3, 4], "height": 3.5, "angle": 30, "anchor": "middle", "text": "Ø5 ±0.1 Вал"},
]


def distance_to_side(at, start, end):
    side, spoke = end - start, at - start
    along = min(max((spoke * side.conjugate()).real / abs(side) ** 2, 0), 1) if side else 0
    return abs(spoke - side * along)


def furthest(runs, others):
    """How far any corner of `runs` is from `others`. Points are complex numbers."""
    sides = [side for run in others for side in zip(run, run[1:])]
    return max(min(distance_to_side(at, *side) for side in sides) for run in runs for at in run)


def points_of(entity):
    if entity["type"] in ("circle", "arc"):
        turns = (math.radians(entity.get("start", 0) + entity.get("sweep", 360) * step / 90) for step in range(91))
        return [complex(*entity["centre"]) + entity["radius"] * complex(math.cos(it), math.sin(it)) for it in turns]
    points = [complex(*at) for at in entity.get("points") or (entity["from"], entity["to"])]
    return points + points[:1] if entity.get("closed") else points


class Dxf(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def convert(self, source, name):
        subprocess.run([LIGHTPEN, "draft", source, "--export", self.folder / name], check=True, capture_output=True)
        return self.folder / name

    def audited(self, source):
        written = self.convert(source, "out.dxf")
        document, auditor = recover.readfile(written)
        self.assertEqual([entry.message for entry in auditor.errors + auditor.fixes], [])
        lines = written.read_text("ascii").splitlines()
        groups = [(int(code), value) for code, value in zip(lines[::2], lines[1::2])]
        seed, *handles = [int(value, 16) for code, value in groups if code in (5, 105)]
        self.assertEqual(len(set(handles)), len(handles))
        self.assertGreater(seed, max(handles))
        pointers = {int(value, 16) for code, value in groups if code in (330, 340, 350, 390)}
        self.assertLessEqual(pointers, {0, *handles})
        return document

    def test_the_sample_and_every_kind_of_value_pass_the_audit(self):
        for name in "exhibits/src/drafting/geneva.json", "drafting/tests/drafting/values.json":
            self.assertGreater(len(self.audited(ROOT / "crates" / name).modelspace()), 9)

    def test_ezdxf_finds_our_geometry_in_either_unit(self):
        for unit, code, millimetres in ("mm", 4, 1), ("in", 1, 25.4):
            entities = [{"address": address, **entity} for address, entity in enumerate(ENTITIES, 1)]
            drawing = {"format": "lightpen drawing", "version": 1, "name": "a", "unit": unit, "entities": entities}
            (self.folder / "in.json").write_text(json.dumps(drawing))
            document = self.audited(self.folder / "in.json")
            dot, line, circle, arc, polyline, text = (entities := list(document.modelspace()))
            lengths = [
                *dot.dxf.location.vec2, *line.dxf.end.vec2, *circle.dxf.center.vec2, circle.dxf.radius, arc.dxf.radius,
                *polyline.get_points("xy")[2], *text.dxf.align_point.vec2, text.dxf.height,
            ]
            expected = [1, 2, 50.8, -12.7, 600000.5, 20, 6.35, 9, 9, 7, 3, 4, 3.5]
            self.assertEqual([round(length * millimetres, 6) for length in lengths], expected)
            angles = arc.dxf.start_angle, arc.dxf.end_angle, text.dxf.rotation
            self.assertEqual((document.units, angles, polyline.closed, text.dxf.halign), (code, (300, 40, 30), True, 1))
            self.assertEqual(ezdxf.decode_dxf_unicode(text.dxf.text), "Ø5 ±0.1 Вал")
            self.assertEqual([entity.dxf.lineweight for entity in entities[:4]], [35, 18, 18, 35])
            self.assertEqual([circle.dxf.linetype, arc.dxf.linetype], ["CENTER", "DASHED"])

    def test_we_find_ezdxfs_geometry(self):
        document = ezdxf.new("R2010", units=4)
        block, model = document.blocks.new("PART", base_point=(1, 2)), document.modelspace()
        block.add_arc((3, 1), 5, 20, 250, {"extrusion": (0, 0, -1)})
        block.add_lwpolyline([(0, 0, 0.4), (9, 0, 0), (9, 6, -1)], "xyb", close=True)
        block.add_ellipse((2, 2), (4, 3), 0.4, 1, 5)
        block.add_rational_spline([(0, 0), (4, 9), (9, -4), (14, 5), (20, 0)], [1, 3, 1, 0.5, 1])
        model.add_blockref("PART", (40, 9), {"rotation": 30, "xscale": -2, "yscale": 1.5})
        model.add_blockref("PART", (0, 50, 7), {"extrusion": (1, 2, 3)})
        edges = model.add_hatch().paths.add_edge_path()
        edges.add_ellipse((70, 70), (6, 8), 0.5, 30, 200, ccw=False)
        document.saveas(self.folder / "in.dxf")
        parts = [part for insert in model.query("INSERT") for part in insert.virtual_entities()]
        paths = [*map(path.make_path, parts), path.from_hatch_edge_path(edges)]
        theirs = [[complex(at.x, at.y) for at in one.flattening(0.005)] for one in paths]
        ours = json.loads(self.convert(self.folder / "in.dxf", "out.json").read_text())["entities"]
        ours = [points_of(entity) for entity in ours if entity["type"] != "group"]
        self.assertLess(max(furthest(ours, theirs), furthest(theirs, ours)), 0.05)

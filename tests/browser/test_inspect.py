"""The page of `plumbline inspect`, offline and live."""

import http.client
import json
import struct
import subprocess
import urllib.parse
from pathlib import Path
from typing import Any

import harness

GALLERY = harness.SOURCE_DIR / "scenes/gallery"
RAYS = harness.SOURCE_DIR / "docs/rays.toml"

# A pixel near the centre has a fragment of each fate, on four samples. One name is markup.
ODD_NAME = '</script><img src="x" onerror="alert(1)">'
SCENE = f"""
image = {{ size = [96, 64], samples = 4, clear = [0.05, 0.06, 0.09] }}
camera = {{ position = [0, 1, -4], target = [0, 0, 0], fov = 40 }}
[[draw]]
name = "wall"
shader = "unlit"
mesh = "quad"
texture = '{GALLERY / "props/checker.png"}'
filter = "trilinear"
position = [0, 0, 1]
scale = [4, 3, 1]
params._MainTex_ST = [5, 5, 0, 0]
[[draw]]
name = "hidden"
shader = "unlit"
mesh = "quad"
position = [0, -0.5, 2]
[[draw]]
name = '{ODD_NAME}'
shader = "unlit"
mesh = "quad"
rotation = [0, 180, 0]
[[draw]]
name = "halo"
shader = "godrays-billboard"
mesh.cards = [[0, 0, 0, 2, 2]]
texture = '{GALLERY / "props/amber.png"}'
params = {{ _FadeOutDistNear = 5, _BlinkingTimeOffsScale = 0, _Bias = 0.5 }}
"""

POINTS = {
    "points.toml": """
image.size = [32, 32]
camera = { position = [0, 0, -4], target = [0, 0, 0] }
[[draw]]
shader = { vertex = "points.vert", fragment = "points.frag" }
mesh = { positions = [[0, 0, 0]], points = true }
instances = 3
stencil = { ref = 7, pass = "Replace" }
""",
    "points.vert": """#version 330
void main() {
  uint id = 4000000000u + uint(gl_InstanceID);
  gl_Position = vec4(0.5 * float(gl_InstanceID - 1), 0, 0.5, 1);
  gl_PointSize = 6.0;
}
""",
    "points.frag": """#version 330
out vec4 color;
void main() { color = vec4(gl_PointCoord, 0, 1); }
""",
}


def as_float(number: float) -> float:
    return float(struct.unpack("f", struct.pack("f", number))[0])


class InspectPage(harness.PageTest):
    @classmethod
    def setUpClass(cls) -> None:
        super().setUpClass()
        (cls.folder / "scene.toml").write_text(SCENE)
        cls.plumbline("inspect", "scene.toml", "-o", "page.html", "--frames=8", "--duration=1")

    def setUp(self) -> None:
        self.show("page.html")

    def show(self, page: str) -> None:
        self.browser.get("about:blank")
        self.open(page)
        self.settle()

    def settle(self) -> None:
        self.find('body[aria-busy="false"]')

    def trace(self, *arguments: str, scene: str | Path = "scene.toml") -> Any:
        return json.loads(self.plumbline("trace", scene, "--json", *arguments))

    def click_picture(self, x: float, y: float) -> None:
        point = self.browser.execute_script("return pictureView.toCanvas(arguments[0])", [x, y])
        self.click_at("#picture", round(point[0]), round(point[1]))
        self.settle()

    def pixels_of(self, canvas: str) -> str:
        script = "return arguments[0].toDataURL()"
        return str(self.browser.execute_script(script, self.find(canvas)))

    def assert_same(self, page: Any, exact: Any, rounded: bool, key: str = "") -> None:
        """All that `trace` prints is in the page's data, to the bit unless `rounded`."""
        if isinstance(exact, dict):
            for name, value in exact.items():
                self.assert_same(page[name], value, rounded, name)
        elif isinstance(exact, list):
            self.assertEqual(len(page), len(exact), key)
            for ours, theirs in zip(page, exact):
                self.assert_same(ours, theirs, rounded, key)
        elif isinstance(exact, float) and rounded and not key.endswith("depth"):
            margin = 1 / 512 if key == "weight" else abs(exact) / 2**15
            self.assertAlmostEqual(page, exact, delta=margin + 1e-7, msg=key)
        else:
            self.assertEqual(page, as_float(exact) if isinstance(exact, float) else exact, key)

    def assert_shows_history(self, x: int, y: int, rounded: bool, *settings: str) -> None:
        exact = self.trace("--pixel", f"{x},{y}", *settings)
        self.wait_for_text("#final", f"Pixel {x}, {y}")
        self.assertEqual(self.text("#final .bytes").split(), list(map(str, exact["final"])))
        page = self.browser.execute_script("return shown.history")
        self.assert_same(page["fragments"], exact["fragments"], rounded)

    def test_stepping_follows_the_source(self) -> None:
        self.assertEqual(self.text(".row.current .name"), "centerOffs")
        self.click("#step-forward")
        self.wait_for_text(".line.current", '"centerLocal"')
        self.press("ARROW_RIGHT")
        self.wait_for_text(".line.current .result", "viewerLocal = (0, 1, -4)")
        self.press("ARROW_LEFT")
        self.wait_for_text(".row.current", "centerLocal")
        self.click(".row.branch")
        self.wait_for_text(".row.current", "fails by")
        self.assertIn("0.999 is false", self.text(".line.current"))
        self.screenshot("inspect-vertex")

    def test_a_vertex_is_picked_in_the_picture_and_equals_its_trace(self) -> None:
        exact = self.trace("--draw", "halo", "--vertex", "2")
        self.click_picture(*exact["pixel"][:2])
        self.wait_for_text("#command", "--draw halo --vertex 2")
        page = self.browser.execute_script("return shown.trace")
        known = {"draw": "halo", "shader": exact["shader"], "instance": 0}
        self.assert_same({**page, **known}, exact, False)
        self.press("ARROW_DOWN")
        self.wait_for_text("#command", "--vertex 3")
        self.click("#draw option")
        self.wait_for_text("#command", "--draw wall --vertex 0")

    def test_the_centre_and_axes_are_drawn(self) -> None:
        self.assertEqual(self.text("#card-facts"), "centre (0, 0, 0)")
        centre = self.browser.execute_script("return shown.selection.card.center.pixel")
        self.assertEqual([round(at, 3) for at in centre], [48, 32])
        picture, side = self.pixels_of("#picture"), self.pixels_of("#side")
        self.click("#toggle-overlay")
        self.click("#view-top")
        self.wait_until(lambda: self.pixels_of("#picture") != picture)
        self.assertNotEqual(self.pixels_of("#side"), side)

    def test_any_pixel_has_the_history_that_trace_prints(self) -> None:
        for x, y in [(0, 0), (95, 63), (31, 32), (32, 31), (64, 12), (51, 30)]:
            self.click_picture(x + 0.5, y + 0.5)
            self.assert_shows_history(x, y, True)
        fates = [badge.text for badge in self.find_all(".fragment .badge")]
        self.assertEqual(fates, ["written", "failed depth", "culled", "written"])
        self.assertEqual(self.find_all(".fragment .title")[2].text, ODD_NAME)
        self.click(".fragment")
        self.wait_for_text(".details", "texels of level")
        self.screenshot("inspect-pixel")
        self.click(".details .link")
        self.wait_for_text("#command", "--draw wall --vertex")

    def test_zooming_closes_on_the_chosen_pixel(self) -> None:
        self.click_picture(60.5, 20.5)
        before = self.text("#zoom-fit")
        for _ in range(3):
            self.click("#zoom-in")
        self.assertNotEqual(self.text("#zoom-fit"), before)
        size = self.find("#picture").size
        self.click_at("#picture", size["width"] // 2 + 60, size["height"] // 2)
        self.assert_shows_history(61, 20, True)
        self.screenshot("inspect-zoom")

    def test_scrubbing_changes_the_picture_and_the_numbers(self) -> None:
        start = self.pixels_of("#picture")
        self.press("]")
        self.wait_for_text("#time output", "0.125 s")
        self.assertNotEqual(self.pixels_of("#picture"), start)
        self.click_picture(51.5, 30.5)
        self.assert_shows_history(51, 30, True, "--time", "0.125")

        self.press("v")
        self.click_at("#orbit input", self.find("#orbit input").size["width"] * 4 // 7, 10)
        self.wait_for_text("#orbit output", "180°")
        self.wait_for_text("#orbit .track", "centerOffs")
        steps = self.browser.execute_script("return shown.trace.steps")
        viewer = next(step["value"] for step in steps if step["name"] == "viewerLocal")
        self.assertEqual([round(at, 3) for at in viewer], [0, 1, 4])

    def test_the_address_keeps_the_place(self) -> None:
        self.click_picture(70.5, 40.5)
        self.wait_until(lambda: "pixel=70,40" in self.browser.current_url)
        self.show(self.browser.current_url)
        self.assertIn("Pixel 70, 40", self.text("#final"))

    def test_it_opens_at_the_first_nan(self) -> None:
        scene = GALLERY / "rune-overhead.toml"
        self.plumbline("inspect", scene, "-o", "nan.html", "--frames=2", "--max-size=1")
        self.show("nan.html")
        self.assertIn("normalDir", self.text(".row.current"))
        self.assertIn("0 / 0 = NaN", self.text(".finding"))
        self.assertIn("dropped", self.text("#warnings"))
        self.screenshot("inspect-nan")

        self.click_picture(100.5, 130.5)
        exact = self.trace("--pixel", "100,130", scene=scene)
        self.assertEqual(self.text("#final .bytes").split(), list(map(str, exact["final"])))
        self.assertIn("no room for the shading", self.text(".details"))

    def test_it_opens_at_a_vertex_in_view_unless_one_is_named(self) -> None:
        cards = "--set=draw.halo.mesh.cards=[[50, 0, 0, 1, 1], [0.5, 0.5, 0, 1, 1]]"
        for more, vertex in [(["--draw=halo"], "5"), (["--draw=halo", "--vertex=0"], "0")]:
            self.plumbline("inspect", "scene.toml", "-o", "two.html", "--frames=1", cards, *more)
            self.show("two.html")
            self.assertEqual(self.find("#vertex").get_attribute("value"), vertex)

    def test_half_precision_is_shown_on_request(self) -> None:
        self.plumbline("inspect", "scene.toml", "-o", "late.html", "--frames=1", "--time=60.05")
        self.show("late.html")
        self.press("h")
        self.wait_for_text(".finding.precision", "Half collapses first in fracTime")

    def test_a_scene_with_no_draws_has_a_page(self) -> None:
        (self.folder / "empty.toml").write_text(SCENE.split("[[draw]]")[0])
        self.plumbline("inspect", "empty.toml", "-o", "empty.html", "--frames=2")
        self.show("empty.html")
        self.click_picture(5.5, 5.5)
        self.wait_for_text("#final", "after 0 fragments")

    def show_rays(self, *arguments: str) -> None:
        small = "--set=image.size=[33, 33]"
        self.plumbline("inspect", RAYS, "-o", "rays.html", "--frames=2", small, *arguments)
        self.show("rays.html")

    def test_a_shader_file_is_stepped_through_its_calls_and_loops(self) -> None:
        self.show_rays("--pixel=20,8")
        self.wait_for_text(".line.current", "float2 toLight = _Light.xy - i.uv;")
        self.assertIn("rays.shader:", self.text("#source-name"))
        self.click(".row.iteration")
        self.wait_for_text(".line.current", "for (int n = 0;")
        self.click("#step-over")
        self.wait_for_text(".row.current", "iteration 1")
        self.press("ARROW_RIGHT")
        self.wait_for_text(".line.current .result", "n > 64 * length(toLight) is false")
        self.press("ARROW_RIGHT")
        self.wait_for_text(".row.current", "texels of level 0")
        self.assertEqual(self.text("#call-stack"), "iteration 1")
        self.screenshot("inspect-loop")

        self.click(".row.call")
        self.press("ARROW_RIGHT")
        self.wait_for_text("#call-stack", "falloff")
        self.click("#step-out")
        self.wait_for_text(".line.current", "return fixed4(")

    def test_traces_of_different_lengths_are_those_that_trace_prints(self) -> None:
        self.show_rays("--pixel=1,31")
        settings = ["--set=image.size=[33, 33]", "--enter-library"]
        for x, y, most_steps in [(1, 31, 2000), (2, 31, 48), (22, 7, 48), (20, 8, 48)]:
            self.click_picture(x + 0.5, y + 0.5)
            self.wait_for_text("#final", f"Pixel {x}, {y}")
            limit = f"--max-steps={most_steps}"
            exact = self.trace(f"--pixel={x},{y}", limit, *settings, scene=RAYS)
            page = self.browser.execute_script("return shown.history")
            self.assert_same(page["fragments"], exact["fragments"], most_steps == 48)
            self.assertEqual(len(self.find_all(".row.gap")), 1 if x == 2 else 0)

    def test_the_library_is_entered_on_request(self) -> None:
        self.show_rays("--vertex=1")
        self.assertIn("UnityObjectToClipPos()", self.text(".row.current"))
        self.press("ARROW_RIGHT")
        self.wait_for_text(".row.current", "o.pos")
        self.click("#toggle-library")
        self.wait_for_text("#command", "--enter-library")
        self.assertIn("o.pos", self.text(".row.current"))
        self.press("ARROW_LEFT")
        self.wait_for_text("#call-stack", "UnityObjectToClipPos")
        self.assertIn("return", self.text(".line.current"))
        self.screenshot("inspect-library")

    def test_instances_of_points_are_picked_and_keep_whole_numbers(self) -> None:
        for name, text in POINTS.items():
            (self.folder / name).write_text(text)
        self.plumbline("inspect", "points.toml", "-o", "points.html", "--frames=1", "--instance=1")
        self.show("points.html")
        self.wait_for_text("#command", "--vertex 0 --instance 1")
        self.assertIn("4000000001", self.text("#trace"))
        self.press("p")
        self.click_picture(24.5, 16.5)
        self.wait_for_text(".fragment", "instance 2, point 0")
        self.assertIn("0 → 7", self.text(".details"))
        self.screenshot("inspect-points")
        self.click(".details .link")
        self.wait_for_text("#command", "--vertex 0 --instance 2")

    def test_the_live_page_has_every_round_of_any_pixel(self) -> None:
        self.show(self.serve(RAYS))
        self.click_picture(2.5, 60.5)
        self.wait_for_text("#final", "Pixel 2, 60")
        self.assertEqual(len(self.find_all(".row.iteration")), 24)
        self.browser.get("about:blank")

    def serve(self, scene: str | Path = "scene.toml") -> str:
        command: list[str | Path] = [self.program, "inspect", scene, "--serve"]
        server = subprocess.Popen(
            command, cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        )
        self.addCleanup(server.communicate)
        self.addCleanup(server.terminate)
        assert server.stdout
        line = server.stdout.readline()
        if "no live mode" in line:
            self.skipTest(line)
        return str(line.split()[1])

    def test_the_live_page_is_exact_in_every_frame(self) -> None:
        self.show(self.serve())
        self.press("]")
        self.press(".")
        self.click_picture(51.5, 30.5)
        self.wait_for_text("#command", "--pixel 51,30")
        _, time, _, position = self.text("#command").split("scene.toml ")[1].split(" ", 3)
        self.assert_shows_history(51, 30, False, "--time", time, "--set", position.split("'")[1])
        self.browser.get("about:blank")

    def test_the_server_answers_only_for_its_own_address_and_chunks(self) -> None:
        address = urllib.parse.urlsplit(self.serve())
        self.assertEqual(address.hostname, "127.0.0.1")

        def status(path: str, host: str = address.netloc) -> int:
            connection = http.client.HTTPConnection(address.netloc)
            self.addCleanup(connection.close)
            connection.request("GET", path, headers={"Host": host})
            return connection.getresponse().status

        self.assertEqual(status("/data/pixels/0/0/2/1"), 200)
        self.assertEqual(status("/", "elsewhere.invalid"), 403)
        for chunk in ["pixels/0/0/3/0", "pixels/0/0/-1/0", "vertices/0/0/4/0", "frame/24/0", "x"]:
            self.assertEqual(status("/data/" + chunk), 404, chunk)
        for chunk in ["pixel/0/0/96/0", "vertex/0/0/0/4"]:
            self.assertEqual(status("/data/" + chunk), 404, chunk)
        self.plumbline("inspect", "scene.toml", "--serve", f"--port={address.port}", status=2)


if __name__ == "__main__":
    harness.main()

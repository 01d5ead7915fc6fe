"""The page of `diff --report`."""

from pathlib import Path

import harness

EXAMPLE = Path(__file__).parent.parent.parent / "examples/diff"
ODD_COMMENT = "// </li><img src=x onerror=alert(1)> {{port}}"


class DiffPage(harness.PageTest):
    @classmethod
    def setUpClass(cls) -> None:
        super().setUpClass()
        vertex = (EXAMPLE / "beacon.vert").read_text()
        truncated = "(uTime - uPeriod * trunc(uTime / uPeriod))"
        (cls.folder / "port.vert").write_text(
            vertex.replace("mod(uTime, uPeriod)", truncated) + ODD_COMMENT
        )
        (cls.folder / "port.frag").write_text((EXAMPLE / "beacon.frag").read_text())
        cls.plumbline(
            "diff", EXAMPLE / "Beacon.shader", "port.vert", "--report", "diff.html", status=1
        )

    def test_shows_both_pictures_and_the_edit(self) -> None:
        self.open("diff.html")
        self.assertIn("DIFFERENT", self.text("#summary"))
        pictures = self.find_all("img")
        self.assertEqual([each.get_property("naturalWidth") for each in pictures], [320] * 3)
        self.assertNotEqual(pictures[0].get_attribute("src"), pictures[1].get_attribute("src"))
        self.assertIn("0.999", self.text("#edit ins"))
        self.screenshot("diff")

    def test_a_suspect_leads_to_its_line(self) -> None:
        self.open("diff.html")
        self.click("#suspects a")
        self.assertIn("abs(front.y) > 0.99 ", self.text("#port li:target"))
        self.assertIn("abs(facing.y) > 0.999", self.text("#original .parting"))
        self.assertIn(ODD_COMMENT, self.text("#port"))
        self.screenshot("diff-sources")


harness.main()

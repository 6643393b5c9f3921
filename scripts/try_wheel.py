"""Uses each dependency once, from an installed beltcad. Run it in an empty folder, with that installation's Python."""

import subprocess
import sys
from pathlib import Path

import openpyxl

import beltcad

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests"))
from designer_server import Server  # noqa: E402

assert ROOT not in Path(beltcad.__file__).parents
program = Path(sys.executable).with_name("beltcad")
subprocess.run(
    [program, "build", ROOT / "examples" / "gost.toml", "--formats", "step,dxf,pdf,stl,html,3mf"], check=True
)
subprocess.run([program, "verify", "outputs/gost"], check=True)
assert beltcad.pulley("T5", teeth=20).solid.isValid()

book = openpyxl.Workbook()
for row in (["Section", "Diameter (mm)"], ["SPZ", 100]):
    book.active.append(row)
book.save("parts.xlsx")
assert beltcad.batch("parts.xlsx", "parts", formats="dxf").built == 1

with Server() as server:
    files = ("/", "/static/main.js", "/viewer/js/three-cad-viewer.esm.js", "/viewer/css/three-cad-viewer.css")
    assert {server.request(path).status for path in files} == {200}
    text = next(each["text"] for each in server.ask("start")["examples"] if each["name"] == "sanok")
    edited = server.ask("solve", text=text, action={"kind": "type", "path": "belt.count", "text": "3"})
    assert len(server.ask("meshes", text=edited["text"])["result"]["parts"]) == 5
print("The wheel works.")

"""What this system answers, for Windows to be compared with: python -m tests.windows.reference OUT"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from pmxl.functions import CATALOGUE
from pmxl.hosts.headless.single import calculate_formula
from pmxl.xlsx.parser import parse

ROOT = Path(__file__).parents[2]


def readme_study(pmxl, folder):
    """The README's first study, run in `folder` with this command."""
    arguments = re.search(r"&& pmxl (study .*)", (ROOT / "README.md").read_text(encoding="utf-8"))[1].split()
    shutil.copytree(ROOT / "workbooks" / "examples", folder / "workbooks" / "examples")
    done = subprocess.run([*pmxl, *arguments, "--json"], cwd=folder, stdout=subprocess.PIPE, check=True)
    return json.loads(done.stdout)


def example_call(function):
    texts = map(str, parse(function.example).operands)
    arguments = [calculate_formula(f"={text}").value if text else None for text in texts]
    return {"arguments": arguments, "value": calculate_formula(function.example).value}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        study = readme_study([sys.executable, "-m", "pmxl"], Path(folder))
    calls = {name: example_call(function) for name, function in CATALOGUE.items()}
    text = json.dumps({"study": study, "calls": calls}, default=lambda error: error.value)
    Path(sys.argv[1]).write_text(text, encoding="ascii")

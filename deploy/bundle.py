"""Copies what a Shiny host needs, and nothing else, to build/bundle. Run as `python -m deploy.bundle`.

rsconnect uploads everything in the folder that it is given, whatever .gitignore says.
"""

import shutil
from pathlib import Path

from ui.bundled import EXAMPLES

_ROOT = Path(__file__).parent.parent
_PATTERNS = (
    *("app.py", "requirements.txt", "LICENSE", "hfc_core/**/*.py"),
    *(f"ui/**/*.{ending}" for ending in ("py", "js", "css", "svg")),
    *(f"data/{name}" for name in (*EXAMPLES, "paper_tables.csv", "README.md")),
)


def write_bundle(folder: Path) -> None:
    # rsconnect's record of earlier deployments stays, so that the next one updates the same app.
    for old in [path for path in folder.rglob("*") if path.is_file()]:
        if old.relative_to(folder).parts[0] != "rsconnect-python":
            old.unlink()
    for pattern in _PATTERNS:
        for source in _ROOT.glob(pattern):
            target = folder / source.relative_to(_ROOT)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)


if __name__ == "__main__":
    write_bundle(_ROOT / "build" / "bundle")

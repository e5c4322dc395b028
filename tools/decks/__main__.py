"""Build the decks alone, from the outputs that the lessons have stored. Nothing is run.

python -m tools.decks [FOLDER]
"""

import argparse
from pathlib import Path

from tools.decks.build import ROOT, stored_lessons, write_decks

parser = argparse.ArgumentParser(description="Build the decks from the lessons' stored outputs.")
parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "site" / "slides")
folder = parser.parse_args().folder
write_decks(stored_lessons(), folder)
print(f"The decks are built. Open {folder / 'lecture.html'}.")

import sys
from pathlib import Path

# For the meshes in sheets.py.
sys.path.append(str(Path(__file__).parents[1] / "engine"))

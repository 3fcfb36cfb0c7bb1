"""The same small files for every editor. `$0` is the cursor."""

from typing import NamedTuple


class Scene(NamedTuple):
    name: str
    text: str
    line: int
    column: int

    def after(self, old, new):
        return self.text.replace(old, new)


# The owl is one character, two UTF-16 units and four bytes.
_FRAMES = {
    "gemma": '# Owls\nname != "🦉" and {}\n',
    "py": "import gemmapy\n\napi = gemmapy.GemmaPy()\napi.get_datasets(filter='name != \"🦉\" and {}')\n",
}


def _scenes(stem, marked):
    scenes = []
    for suffix, frame in _FRAMES.items():
        text = frame.format(marked)
        above = text.partition("$0")[0].split("\n")
        scenes.append(Scene(f"{stem}.{suffix}", text.replace("$0", ""), len(above), len(above[-1]) + 1))
    return scenes


MISSPELT = _scenes("misspelt", "short$0name = GSE2018")
HALF_TYPED = _scenes("half-typed", "bioAssayC$0")
CORRECT = _scenes("correct", "bioAssayCount >$0= 10")
UNTIDY = Scene("untidy.gemma", "# Small ones\nid  <  100   AND taxon in (1,2)\n", 1, 1)
TIDY = "# Small ones\nid < 100 and taxon in (1, 2)\n"
TRANSLATION = "at least 10"
FILES = {scene.name: scene.text for scene in (*MISSPELT, *HALF_TYPED, *CORRECT, UNTIDY)}


def name_of(scene):
    return scene.name

"""Takes the README's picture in real VS Code. Usage: python -m tests.editors.screenshot FILE"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import expect

from tests.editors.vscode import vs_code
from tests.support.files import write

SCRIPT = """\
import gemmapy

api = gemmapy.GemmaPy()

flagged = api.get_datasets(filter="needsAttention = yes")
recent = api.get_datasets(filter="lastupdated > 2024-01-01")
large = api.get_datasets(filter="bioAssayCount >= 20 and taxon.commonName in (mouse, rat)")
"""
SETTINGS = {
    "workbench.colorTheme": "Dark Modern",
    "workbench.activityBar.location": "hidden",
    "workbench.statusBar.visible": False,
    "breadcrumbs.enabled": False,
    "editor.minimap.enabled": False,
    "editor.fontFamily": "DejaVu Sans Mono",
    "editor.fontSize": 15,
    "editor.lightbulb.enabled": "off",
    "editor.occurrencesHighlight": "off",
    "editor.renderLineHighlight": "none",
    "editor.selectionHighlight": False,
    "editor.stickyScroll.enabled": False,
    "editor.matchBrackets": "never",
    "editor.scrollBeyondLastLine": False,
    "editor.padding.top": 8,
    "editor.hover.above": False,
}


def rest_on(window, word):
    """The word is no element of its own, but the font has a fixed width."""
    part = window.editor.locator(".view-line span span", has_text=f" {word} ").last
    text, box = part.text_content(), part.bounding_box()
    share = (text.index(word) + len(word) / 2) / len(text)
    part.hover(position={"x": box["width"] * share, "y": box["height"] / 2})


def take(file):
    with TemporaryDirectory() as folder:
        workspace = Path(folder, "study")
        write(workspace, {"find_datasets.py": SCRIPT})
        with vs_code(Path(folder, "profile"), workspace, settings=SETTINGS, size=(962, 410), scale=2) as window:
            window.open("find_datasets.py")
            window.run("View: Toggle Primary Side Bar Visibility")
            expect(window.squiggles).to_have_count(2)
            window.press("Control+Home", "Alt+F8")
            expect(window.page.locator(".marker-widget")).to_contain_text("unknown-property")
            window.press("Alt+F8")
            expect(window.page.locator(".marker-widget")).to_contain_text("reads `yes` as false")
            rest_on(window, "and")
            expect(window.page.locator(".monaco-hover:visible")).to_contain_text("at least 20")
            window.page.screenshot(path=file)


if __name__ == "__main__":
    take(sys.argv[1])

"""Checks on whole files, and the command line."""

import json
import os
import subprocess
import sys
from pathlib import Path

from filter_lsp.project.opening import plan_file
from filter_lsp.project.project import Overrides, Project
from tests.support.filters import messages, split_carets, underlines

ROOT = Path(__file__).parents[2]


def document(path, text):
    """The text as if it stood at `path`. Only an absolute path has settings and neighbours."""
    path = Path(path)
    project = Project(Overrides(isolated=not path.is_absolute()))
    path = path.absolute()
    return plan_file(project, project.settings_for(path.parent), path.name, path, named=True).open(text)


def check_file(path, picture):
    """The file has exactly the findings that are drawn under its lines as `^^^ error[rule]`."""
    text, expected = split_carets(picture)
    opened = document(path, text + "\n")
    assert underlines(opened) == expected, messages(opened)


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)


def run(*arguments, cwd=None, stdin="", env=None):
    """The real command in a process of its own. No run may end in a traceback."""
    done = subprocess.run(
        [sys.executable, "-m", "filter_lsp", *map(str, arguments)],
        cwd=cwd,
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        env={**{key: value for key, value in os.environ.items() if "COLOR" not in key}, **(env or {})},
        capture_output=True,
        timeout=300,
        check=False,
    )
    done.stdout, done.stderr = done.stdout.decode(errors="surrogateescape"), done.stderr.decode()
    assert "Traceback" not in done.stderr, done.stderr
    return done


def lint_json(*arguments, **options):
    return json.loads(run("lint", "--output-format", "json", *arguments, **options).stdout)

"""What several test files share."""

import json
from pathlib import Path

from typer.testing import CliRunner

from nomograms.commands.app import app

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared" / "data"


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def run_json(*arguments):
    result = run(*arguments, "--json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)

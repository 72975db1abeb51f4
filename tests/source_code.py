"""The project's own modules as syntax trees, for tests of its structure."""

import ast

from support import ROOT

PACKAGES = [ROOT / "nomograms", ROOT / "templates" / "nomopages", ROOT / "engine" / "nomoengine"]
TREES = {
    path.relative_to(package.parent).with_suffix("").parts: ast.parse(path.read_text("utf-8"))
    for package in PACKAGES
    for path in package.rglob("*.py")
}


def list_imports(tree):
    """Yield the dotted names that a module imports, inside functions and TYPE_CHECKING too."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)

import pytest

from serving import serving


@pytest.fixture(scope="module")
def site():
    with serving() as port:
        yield f"http://127.0.0.1:{port}/"


@pytest.fixture
def go(visit, site):
    return lambda path, screen="desktop": visit(site + path, screen, within=site)

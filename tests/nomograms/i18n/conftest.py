import pytest

from nomograms.documents.translation_file import collect_phrases


@pytest.fixture(scope="session")
def phrases():
    """Every phrase that pages print. Finding them parses the whole source, so it is done once."""
    return collect_phrases()

"""Short files in Windows' code pages keep their letters and signs."""

import pytest

from nomograms.files.input_file import InputFile
from nomograms.files.text_file import decode_text


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1251", "point,length (m),level (m),taps\nРодник,,1000,\nШкола,300,950,1\n"),
        ("cp1251", "name,bore (mm)\nТруба 20,16\nТруба 25,21\n"),
        ("cp1256", "point,length (m),level (m),taps\nالخزان,,1000,\nالسوق,300,950,1\n"),
        ("cp1252", "h (m),Q (m³/h)\n1,2\n2,3\n"),
        ("cp1252", "size,OD\n½,21.3\n¾,26.9\n"),
        ("cp1252", "Ø,PN\n20,16\n"),
    ],
)
def test_a_short_file_is_read_in_its_own_code_page(encoding, text):
    assert decode_text(text.encode(encoding), InputFile("list.csv")) == text

import openpyxl
import pytest

from sweep.inputs.keys.context import Context
from sweep.inputs.readers.sections.files import SectionFile, read_sections


@pytest.fixture
def context(tmp_path):
    return Context(tmp_path)


@pytest.fixture
def sections(tmp_path, context):
    """Read sections from text, from bytes, or from a dict of a workbook's sheets."""

    def read(content, **options):
        path = tmp_path / "mill"
        if isinstance(content, dict):
            book = openpyxl.Workbook()
            for title, rows in content.items():
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append(row)
            book.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_sections(SectionFile(file="mill", **options), context)

    return read

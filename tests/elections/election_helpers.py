"""Running an election's command in this process, reading its page, and making workbooks."""

import gc
import io
import shutil
import zipfile
from html.parser import HTMLParser

import pytest
from election_twins import EXAMPLES
from openpyxl import Workbook

from nashcore_cli.commands.main import run


@pytest.fixture
def nashcore(tmp_path, monkeypatch, capsys):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def nashcore(line, *more):
        return run([*line.split(), *more]), *capsys.readouterr()

    yield nashcore
    gc.unfreeze()


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


def book(**sheets):
    made, data = Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = made.create_sheet(title)
        for row in rows:
            sheet.append(row)
    made.save(data)
    return data.getvalue()


def edited(data, change):
    """The workbook with its last sheet's XML changed."""
    source, result = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    with zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, change(content) if name.endswith("sheet2.xml") else content)
    return result.getvalue()

import pytest

from verification import check


@pytest.fixture
def checked(tmp_path):
    """Check a table that is given as columns by heading. `form` is the format of its floats."""

    def call(columns, form=".8g", **options):
        cells = ([f"{x:{form}}" if isinstance(x, float) else str(x) for x in each] for each in columns.values())
        lines = map(",".join, [columns, *zip(*cells, strict=True)])
        (tmp_path / "table.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
        return check(tmp_path / "table.csv", **options)

    return call

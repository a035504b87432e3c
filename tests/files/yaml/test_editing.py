"""Editing YAML in place."""

import pytest

from valuation_core.files.yaml.editing import YamlText


@pytest.mark.parametrize(
    ("before", "keys", "after"),
    [
        ("a: 1 # x\n# y\nb: 2\n", ("a",), "# y\nb: 2\n"),
        ("a: >-\n  é\n  text\n\nb: 2\n", ("a",), "\nb: 2\n"),
        ("a: {é: 1, c: 2, d: 3}\n", ("a", "c"), "a: {é: 1, d: 3}\n"),
        ("a: {b: 1, c: 2}\n", ("a", "c"), "a: {b: 1}\n"),
        ("a:\n  b: 1\nc: 2\n", ("a", "b"), "a: {}\nc: 2\n"),
        ("a:\n  - x\n  - y\n", ("a", 0), "a:\n  - y\n"),
        ("a: [x]\n", ("a", 0), "a: []\n"),
        ("a:\n  - b: 1\n    c: 2\n", ("a", 0, "b"), "a:\n  - c: 2\n"),
        ("a: &r\n  b: 1\nc: *r\n", ("c", "b"), "a: &r {}\nc: *r\n"),
        ("a: 1\n", ("b", "c"), "a: 1\n"),
    ],
)
def test_removing_a_key_leaves_the_rest_as_written(before, keys, after):
    text = YamlText(before)
    text.remove(keys)
    assert text.text == after


@pytest.mark.parametrize(
    ("before", "keys", "after"),
    [
        ("a: 1 # x\n", ("a",), "a: 1,000 # x\n"),
        ("a:\nb: 2\n", ("a",), "a: 1,000\nb: 2\n"),
        ("a: &n 1\nb: *n\n", ("a",), "a: &n 1,000\nb: *n\n"),
        ("a: {b: 1}\n", ("a", "b"), "a: {b: 1000}\n"),
        ("a: {b: 1}\n", ("a", "c", "d"), "a: {b: 1, c: {d: 1000}}\n"),
        ("a: {}\n", ("a", "b"), "a: {b: 1000}\n"),
        ("a:\n  b: 1 # x\nc: 2", ("a", "d", "e"), "a:\n  b: 1 # x\n  d:\n    e: 1,000\nc: 2\n"),
    ],
)
def test_putting_a_value_suits_its_surroundings(before, keys, after):
    text = YamlText(before)
    text.put(keys, "1,000")
    assert text.text == after

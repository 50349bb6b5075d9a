"""A folder for each command, with its wording and its figures.

`command.py` has the Python function, whose keywords are the command's options. `options.py` here has the keywords that
several commands share, and `cli/registry.py` has each command's summary and examples.
"""

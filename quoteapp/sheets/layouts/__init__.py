"""Layouts say where a sheet's figures are and what they mean. Rate cards and mortality tables share them.

A guesser only proposes a layout, and one plain reader applies it. docs/layouts.md describes the format.

    book = open_book(data, layout)                  # reading.py; honours the encoding and the separator
    applied = apply_layout(layout, book, subject)   # never raises for what the cells hold
    for figure in applied.checked().figures:        # InputError if there are `problems`
        figure.value, figure.place, figure.meanings["age"], figure.labels["age"].text

- model.py: `Layout`, `Block`, `Area`, `Lines` and `Place`. Rows and columns count from 0.
- subject.py: a `Subject` (a card or a table) gives labels their meaning. It has `Dimension`s, each with a
  reader of labels, and settings, which are `Field`s whose `usual` is the default.
- ages.py: `age_span`, the shared reader of age labels, and `AGE`, the dimension that uses it.
- document.py: `layout_from_json`, `layout_from_file` and `layout_as_json`.
- figures.py: the number in a cell (`figure_in`, `is_no_figure`), and a file's `decimal_mark`.
- reading.py: `open_book` and `apply_layout`.
- applied.py: what that gives. `Applied` has the `figures`, the `problems`, `clashes()`, `roles(sheet)` for
  colouring a grid, and the numbers `left_out`, with `left_out_note()`.
- editing.py: the changes that a user or an answer makes: `fixing`, `relabelling`, `labelling_by`,
  `skipping` and `without_blocks`. Each takes a layout first, and returns another.
- proposal.py: what a guesser returns. A `Proposal` has a layout, open `Question`s and notes. Each `Choice`
  carries its change, and `proposal.answered(question, choice)` makes it. `proposal.edited(layout)` follows
  a change by hand. `setting_question` and `label_question` make the usual questions.
"""

"""What the columns of a table hold, for the dialects and the guess alike.

`profile` measures the values, `headings` and `file_names` give hints, and `scores` weighs both. With these,
`lists` finds what parts a cell's items, and `keys` finds the key, the name and the type of a table's rows.
"""

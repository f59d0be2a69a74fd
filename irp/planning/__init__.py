"""Planning by hand: a draft, the edits to it, the quantities that follow, and advice. It needs no search."""

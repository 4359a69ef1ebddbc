"""What a fragment is: its scheme, start, date and slips, and how sure that is. docs/identifying.md has the method.

suiting      which tables could hold the witness's columns
setting_up   for each, its `trials`: searches for the cheapest story, from a free start or from its `own_rows`
prospects    which tables are worth sifting, by the quick tests of `screening`
sifting      which of a table's own rows are worth a search
telling      a story solved exactly
weighing     the best against its rivals, and the `doubts` about it
candidates   whether each scheme fits with no slip, by proof
identify     all of these in turn
"""

"""The one evaluator that runs every scheme."""

"""Right and wrong answers to each exercise that is more than plain data, a module a chapter."""

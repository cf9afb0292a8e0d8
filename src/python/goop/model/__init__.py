"""Games as Python objects, and the ordinary document that they write."""

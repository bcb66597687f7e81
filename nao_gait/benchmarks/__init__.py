"""All that `bench`, `compare` and `tune` measure."""
